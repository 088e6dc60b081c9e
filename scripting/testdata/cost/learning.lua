-- Q-learning on features that are held by name.
local weights = {bias = 0, food = 0, ghost = 0, home = 0}

local function featuresOf(cell, action)
  return {bias = 1, food = (cell + action) % 7 / 7, ghost = cell * action % 5 / 5, home = cell % 3 / 3}
end

local function valueOf(features)
  local sum = 0
  for name, amount in pairs(features) do sum = sum + weights[name] * amount end
  return sum
end

for cell = 1, 500 do
  local best, bestValue = nil, -math.huge
  for action = 1, 4 do
    local features = featuresOf(cell, action)
    local value = valueOf(features)
    if value > bestValue + 1e-9 then best, bestValue = features, value end
  end
  local error = cell % 2 - bestValue
  for name, amount in pairs(best) do weights[name] = weights[name] + 0.01 * error * amount end
end
print(math.floor(1000 * weights.bias))
