-- As Pac-Man: look three turns ahead, and head for the vaccine, then for a zombie, and at last for the exit.
-- As the zombies: play as the standard ones do.

local DEPTH = 3

local function evaluate(me, state)
  if state:isOver() then return state:getResult() == "won" and 10000 or -10000 end
  local here, goal = state:getPacmanPosition(), state:getVaccinePosition()
  if state:getNumZombies() == 0 then
    goal = state:getExitPosition()
  elseif state:hasVaccine() then
    goal = state:getZombiePositions()
  end
  local distance = goal and me:getNearestDistance(here, goal) or 0
  return -100 * state:getNumZombies() + (state:hasVaccine() and 40 or 0) - distance
end

-- The sum over the turns makes sooner better than later.
local function search(me, state, depth)
  local value = evaluate(me, state)
  if depth == 0 or state:isOver() then return value * (depth + 1) end
  local best = -math.huge
  for _, action in ipairs(state:getLegalActions()) do
    best = math.max(best, search(me, state:generateTurn(action), depth - 1))
  end
  return value + best
end

function chooseAction(me, state)
  if me.index == 1 then
    local moves = {}
    for i, zombie in ipairs(state:getZombiePositions()) do moves[i] = state:getStandardActions(zombie)[1] or "STAY" end
    return moves
  end
  local values = Counter()
  for _, action in ipairs(state:getLegalActions()) do
    values[action] = search(me, state:generateTurn(action), DEPTH - 1) + math.random() -- chance breaks ties
  end
  return values:argMax()
end
