-- The smallest bot: any legal action, for Pac-Man or for each zombie.

local function any(actions)
  return #actions > 0 and actions[math.random(#actions)] or "STAY"
end

function chooseAction(me, state)
  if me.index == 0 then return any(state:getLegalActions()) end
  local moves = {}
  for i, zombie in ipairs(state:getZombiePositions()) do moves[i] = any(state:getZombieActions(zombie)) end
  return moves
end
