-- Exact inference over a grid, with counted loops.
local WIDTH, HEIGHT = 20, 10
local belief = {}
for i = 1, WIDTH * HEIGHT do belief[i] = 1 end
for turn = 0, 29 do
  local next, total = {}, 0
  for i = 1, #belief do
    local chance = belief[i] * (1 + (i + turn) % 3)
    next[i] = chance
    total = total + chance
  end
  for i = 1, #next do next[i] = next[i] / total end
  belief = next
end
local best = 0
for i = 1, WIDTH * HEIGHT do best = math.max(best, belief[i]) end
print(math.floor(1e5 * best + 0.5))
