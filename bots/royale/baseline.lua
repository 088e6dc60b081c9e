-- As a Pac-Man: keep out of the ghosts' reach, go a little out of the way for fruit and capsules, eat the nearest food,
-- and hunt while invincible. As a ghost: chase the nearest Pac-Man, so that it scores no more.

local MEMORY = 4 -- turns for which a ghost is feared once it is out of sight
local DETOUR = 8 -- the most steps that fruit or a capsule is worth

function registerInitialState(me)
  me.danger, me.fear = {}, 0
end

-- Go on, and never back: every cell has two ways out.
local function wander(state)
  local back, actions = Directions.REVERSE[state:getDirection()], {}
  for _, action in ipairs(state:getLegalActions()) do
    if action ~= "Stop" and action ~= back then actions[#actions + 1] = action end
  end
  return actions[math.random(#actions)]
end

-- The cells on which the ghosts last seen could be after their next move.
local function danger(me, state, ghosts)
  me.fear = me.fear - 1
  if #ghosts > 0 then
    me.danger, me.fear = {}, MEMORY
    for _, ghost in ipairs(ghosts) do
      for _, cell in ipairs(state:getLegalNeighbors(ghost)) do me.danger[#me.danger + 1] = cell end
    end
  end
  return me.fear > 0 and me.danger or nil
end

function chooseAction(me, state)
  local here = state:getPosition()
  if state:isGhost() then
    return me:findFirstStep(here, state:getPacmanPositions(), nil, DETOUR) or wander(state)
  end

  local ghosts, power = state:getGhostPositions(), state:getPowerTimer()
  local avoid = danger(me, state, ghosts)
  if power > 1 then
    local hunt = me:findFirstStep(here, ghosts, nil, power - 1)
    if hunt then return hunt end
    avoid = nil
  end
  return me:findFirstStep(here, state:getCapsules(), avoid, DETOUR)
    or me:findFirstStep(here, state:getFruit(), avoid, DETOUR)
    or me:findFirstStep(here, state:getFood(), avoid)
    or wander(state)
end
