-- Your Pac-Man for Zombies: cure or shoot them all, and then reach the exit.
--   pachost run config.yaml --watch     play, and watch in a browser
--   pachost check mybot.lua             look for mistakes
-- pachost.d.lua lists all that you can call. Write methods with a colon: state:getShots().

-- How good a state is for Pac-Man.
---@param me Agent
---@param state GameState
---@return number
local function evaluate(me, state)
  if state:isOver() then return state:getResult() == "won" and 1000 or -1000 end
  local goal = state:getNumZombies() == 0 and state:getExitPosition() or state:getVaccinePosition()
  local distance = me:getNearestDistance(state:getPacmanPosition(), goal or state:getZombiePositions()) or 0
  return -100 * state:getNumZombies() + (state:hasVaccine() and 40 or 0) - distance
end

-- Runs on each turn, and returns "UP", "DOWN", "LEFT", "RIGHT" or "SHOOT".
---@param me Agent
---@param state GameState
---@return string
function chooseAction(me, state)
  -- Next: look more than one turn ahead, so as not to be cornered.
  local values = Counter()
  for _, action in ipairs(state:getLegalActions()) do
    values[action] = evaluate(me, state:generateTurn(action)) + math.random() -- chance breaks ties
  end
  return values:argMax()
end
