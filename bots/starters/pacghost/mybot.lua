-- Your side for Pac-Ghost: pieces 0 and 1 are the Pacs, and 2 to 4 the Ghosts.
--   pachost run config.yaml --watch     play, and watch in a browser
--   pachost check mybot.lua             look for mistakes
-- pachost.d.lua lists all that you can call. Write methods with a colon: state:getPosition(0).

-- Runs on each turn. It returns "L", "R", "U", "D" or "F" (stay) for each piece, then whether each Ghost bombs.
---@param me Agent
---@param state GameState
---@return table
function chooseAction(me, state)
  -- A Pac goes to food that you have seen, or else explores.
  ---@param piece integer
  local function forage(piece)
    local here, avoid = state:getPosition(piece), state:getNegativeFood()
    return me:findFirstStep(here, state:getFood(), avoid) or me:findFirstStep(here, state:getUnseen(), avoid) or "F"
  end

  -- Next: send the Ghosts after the other side's Pacs with me.ghosts:findFirstStep, and bomb when they are near.
  return { forage(0), forage(1), "F", "F", "F", false, false, false }
end
