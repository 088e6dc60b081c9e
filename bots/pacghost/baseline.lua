-- The Pacs go to the nearest food that they know of, round negative food, and otherwise explore. The Ghosts chase the
-- opponent's Pacs, and bomb when that would freeze one of those and none of their own.

local NEAR = 12 -- the most steps that known food is worth while there is more to explore

local function movePac(me, state, piece, taken)
  local here, avoid = state:getPosition(piece), state:getNegativeFood()
  for _, cell in ipairs(taken) do avoid:set(cell, true) end
  return me:findFirstStep(here, state:getFood(), avoid, NEAR)
    or me:findFirstStep(here, state:getUnseen(), avoid)
    or me:findFirstStep(here, state:getFood(), taken)
end

local function inBlast(centre, cell)
  return math.abs(centre.x - cell.x) <= 2 and math.abs(centre.y - cell.y) <= 2
end

function chooseAction(me, state)
  local own, theirs, answer = state:getPositions(), state:getOpponentPositions(), {}
  local taken = state:getOpponentPositions()
  for _, cell in ipairs(own) do taken[#taken + 1] = cell end

  for piece = 0, 4 do
    local move
    if piece < 2 then
      move = movePac(me, state, piece, taken)
    else
      move = me.ghosts:findFirstStep(own[piece + 1], theirs[1 + piece % 2], own)
    end
    local next = state:getNextPosition(piece, move or "F")
    if not move or state:isFrozen(piece) or next == theirs[1] or next == theirs[2] then
      move, next = "F", own[piece + 1]
    end
    answer[piece + 1], own[piece + 1], taken[#taken + 1] = move, next, next
  end

  for ghost = 3, 5 do
    local at, prey = own[ghost], theirs[1 + (ghost - 1) % 2]
    answer[ghost + 3] = inBlast(at, prey) and not inBlast(at, own[1]) and not inBlast(at, own[2])
      and (state:getBombValue(prey) or 0) <= 1
  end
  return answer
end
