local Heap = {}
Heap.__index = Heap
function Heap.new() return setmetatable({ items = {} }, Heap) end
function Heap:push(item)
  local items, i = self.items, #self.items + 1
  items[i] = item
  while i > 1 and items[math.floor(i / 2)].cost > items[i].cost do
    local parent = math.floor(i / 2)
    items[i], items[parent], i = items[parent], items[i], parent
  end
end
function Heap:pop()
  local items = self.items
  local top = items[1]
  items[1] = items[#items]; items[#items] = nil
  local i = 1
  while true do
    local least = i
    for child = 2 * i, math.min(2 * i + 1, #items) do
      if items[child].cost < items[least].cost then least = child end
    end
    if least == i then return top end
    items[i], items[least], i = items[least], items[i], least
  end
end

local maze = { "#########", "#S..#...#", "#.#.#.#.#", "#.#...#G#", "#########" }
local open, seen = Heap.new(), {}
open:push({ x = 2, y = 2, path = "", cost = 0 })
while #open.items > 0 do
  local node = open:pop()
  if maze[node.y]:sub(node.x, node.x) == "G" then print(node.path) break end
  for _, step in ipairs({ { "N", 0, -1 }, { "S", 0, 1 }, { "E", 1, 0 }, { "W", -1, 0 } }) do
    local name, dx, dy = unpack(step)
    local x, y = node.x + dx, node.y + dy
    if maze[y]:sub(x, x) ~= "#" and not seen[x .. "," .. y] then
      seen[x .. "," .. y] = true
      open:push({ x = x, y = y, path = node.path .. name, cost = #node.path + math.abs(8 - x) + math.abs(4 - y) })
    end
  end
end

-- Equal items end where Lua 5.1 leaves them.
local rows = {}
for i = 1, 40 do rows[i] = { id = i, rank = i * 7 % 5 } end
table.sort(rows, function(a, b) return a.rank < b.rank end)
for i, row in ipairs(rows) do rows[i] = row.id end
print(table.concat(rows, " "))

local queue = { 1 }
table.insert(queue, 1, 0); table.insert(queue, 2); table.insert(queue, 3, 9)
print(table.remove(queue, 1), table.remove(queue), table.remove({}), table.concat(queue, ","), table.maxn({ [7] = 1 }))
local mixed, left = { 1, 2, 3, a = 1, b = 2, [0] = 5 }, 0
for key in pairs(mixed) do mixed[key] = nil; left = left + 1 + #mixed * 0 end
print(left, next(mixed))
local long = {}
for i = 1, 270000 do long[#long + 1] = i end
print(#long, table.remove(long), table.remove(long, 269990), #long, long[269990])

local Vector = {}
Vector.__index = Vector
local function vector(x) return setmetatable({ x = x }, Vector) end
function Vector.__add(a, b) return vector(a.x + b.x) end
function Vector.__mod(a, b) return vector(a.x % b) end
function Vector.__eq(a, b) return a.x == b.x end
function Vector.__lt(a, b) return a.x < b.x end
function Vector.__concat(a, b) return tostring(a) .. tostring(b) end
function Vector.__tostring(v) return "<" .. v.x .. ">" end
function Vector.__call(v, k) return v.x * k end
print(vector(1) + vector(2), vector(7) % 4, vector(1) == vector(1), vector(1) <= vector(2), "a" .. "b" .. vector(3) .. 4 .. 5, vector(2)(8))
local memo = setmetatable({}, { __index = function(self, n) self[n] = n < 2 and n or self[n - 1] + self[n - 2]; return self[n] end })
print(memo[70])
local function loop(n) if n == 0 then return "done" end return loop(n - 1) end
print(loop(100000))
