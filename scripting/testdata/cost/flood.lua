-- Breadth-first search with a queue, a table of distances and keys made of text.
local STEPS = {{0, 1}, {1, 0}, {0, -1}, {-1, 0}}

local function flood(size)
  local distances = {["0,0"] = 0}
  local queue = {{x = 0, y = 0}}
  while #queue > 0 do
    local cell = table.remove(queue, 1)
    local x, y = cell.x, cell.y
    local distance = distances[x .. "," .. y]
    for _, step in ipairs(STEPS) do
      local nx, ny = x + step[1], y + step[2]
      local key = nx .. "," .. ny
      if nx >= 0 and ny >= 0 and nx < size and ny < size and not distances[key] then
        distances[key] = distance + 1
        table.insert(queue, {x = nx, y = ny})
      end
    end
  end
  local total = 0
  for key, distance in pairs(distances) do total = total + distance + #key end
  return total
end
print(flood(30))
