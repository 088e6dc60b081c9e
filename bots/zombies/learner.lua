-- Pac-Man that learns by SARSA, with a value that is linear in a few features:
--   pachost train docs/examples/learn-pacman.yaml --episodes 1000 --out pacman.json
-- Three things keep it from diverging as the original does. Every feature is scaled to about 1, each step is divided by
-- the size of the features, and the target is held within the range of the rewards.

local RATE, DISCOUNT, EXPLORATION = 0.1, 0.9, 0.02
local GAIN = 0.5 -- the reward for each zombie fewer, beside the game's own, which are scaled to 1
local ACTIONS = { "UP", "DOWN", "LEFT", "RIGHT", "SHOOT" } -- one that is not legal is a way to wait
local weights

-- How many of Pac-Man's actions live through the next turn, and whether one of those is rid of a zombie.
local function prospects(state)
  local ways, gain = 0, 0
  for _, action in ipairs(ACTIONS) do
    local after = state:generateTurn(action)
    if not after:isOver() or after:getResult() == "won" then
      ways = ways + 1
      if after:getNumZombies() < state:getNumZombies() then gain = 1 end
    end
  end
  return ways, gain
end

local function featuresOf(me, state, action)
  local after, original = state:generateTurn(action), state:getFeatures(action)
  if after:isOver() then return { [after:getResult()] = 1 } end
  local ways, gain = prospects(after)
  if ways == 0 then return { trapped = 1 } end
  local features = { bias = 1, cornered = 1 / ways, gain = gain, rid = state:getNumZombies() - after:getNumZombies() }
  local function nearness(goal)
    return 1 - (goal and me:getNearestDistance(after:getPacmanPosition(), goal) or 0) / 20
  end
  if after:getNumZombies() == 0 then
    features.exit = nearness(after:getExitPosition())
  elseif after:hasVaccine() then
    features.holding, features.prey = 1, nearness(after:getZombiePositions())
  else
    features.vaccine, features.zombie = nearness(after:getVaccinePosition()), math.abs(original[5])
  end
  return features
end

local function learn(me, state, future)
  if not (me.training and me.last) then return end
  local reward = state:getReward(me.index) / 1000 + GAIN * (me.last.zombies - state:getNumZombies())
  local target = math.max(-1, math.min(2, reward + DISCOUNT * future))
  local features = Counter(me.last.features)
  local step = RATE * (target - weights:dot(features)) / (1 + features:dot(features))
  for name, value in pairs(me.last.features) do weights[name] = weights[name] + step * value end
end

function registerInitialState(me)
  weights, me.last = weights or Counter(me.learned), nil
end

function chooseAction(me, state)
  local exploring, best = me.training and math.random() < EXPLORATION, nil
  for _, action in ipairs(ACTIONS) do
    local features = featuresOf(me, state, action)
    local value = weights:dot(features)
    local rank = exploring and math.random() or value + 1e-6 * math.random()
    if not best or rank > best.rank then best = { action = action, features = features, value = value, rank = rank } end
  end
  learn(me, state, best.value)
  me.last = { features = best.features, zombies = state:getNumZombies() }
  return best.action
end

function final(me, state)
  learn(me, state, 0)
end

function saveLearned()
  return weights
end
