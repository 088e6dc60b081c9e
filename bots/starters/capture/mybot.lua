-- Your team for Capture the Flag. Both of its agents run this file, each with its own `me`.
--   pachost run config.yaml --watch     play, and watch in a browser
--   pachost check mybot.lua             look for mistakes
-- pachost.d.lua lists all that you can call. Write methods with a colon: state:getScore().

local LOAD = 3 -- how many dots to carry before taking them home

-- Runs once for each agent, before the first move. Keep whatever you like on `me`.
---@param me Agent
---@param state GameState
function registerInitialState(me, state)
  me.home = state:getInitialAgentPosition(me.index)
end

-- Runs on each move, and returns "North", "South", "East", "West" or "Stop".
---@param me Agent
---@param state GameState
---@return string
function chooseAction(me, state)
  local here = state:getAgentPosition(me.index) or me.home
  local target = me:getNearest(here, me:getFood(state))
  if target == nil or state:getAgentState(me.index).numCarrying >= LOAD then
    target = me.home
  end

  -- Next: keep away from ghosts, and have one agent defend. me:getOpponents(state) lists the other team's agents.
  me:debugDraw(target, { 1, 1, 0 }, true) -- tints that cell in the viewer
  return me:getFirstStep(here, target) or "Stop"
end
