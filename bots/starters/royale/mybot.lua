-- Your Pac-Man for Royale. If it is caught, it plays on as a ghost.
--   pachost run config.yaml --watch     play, and watch in a browser
--   pachost check mybot.lua             look for mistakes
-- pachost.d.lua lists all that you can call. Write methods with a colon: state:getPosition().

-- Runs on each move, and returns "North", "East", "South", "West" or "Stop".
---@param me Agent
---@param state GameState
---@return string
function chooseAction(me, state)
  local here = state:getPosition()
  if state:isGhost() then
    return me:findFirstStep(here, state:getPacmanPositions()) or "Stop"
  end

  -- Next: keep off the cells beside ghosts too, and hunt them while state:getPowerTimer() lasts.
  local avoid = state:getGhostPositions()
  me:debugDraw(avoid, { 1, 0, 0 }, true) -- tints those cells in the viewer
  return me:findFirstStep(here, state:getFood(), avoid) or "Stop"
end
