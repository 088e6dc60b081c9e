-- A binary heap as a class, with swaps.
local Heap = {}
Heap.__index = Heap

function Heap.new() return setmetatable({items = {}}, Heap) end

function Heap:push(item)
  local items = self.items
  table.insert(items, item)
  local i = #items
  while i > 1 do
    local parent = math.floor(i / 2)
    if items[parent].cost <= items[i].cost then break end
    items[parent], items[i] = items[i], items[parent]
    i = parent
  end
end

function Heap:pop()
  local items = self.items
  local top, last = items[1], table.remove(items)
  if #items == 0 then return top end
  items[1] = last
  local i = 1
  while true do
    local least = i
    local left = 2 * i
    local right = left + 1
    if left <= #items and items[left].cost < items[least].cost then least = left end
    if right <= #items and items[right].cost < items[least].cost then least = right end
    if least == i then return top end
    items[least], items[i] = items[i], items[least]
    i = least
  end
end

local heap = Heap.new()
local total = 0
for i = 1, 2000 do heap:push({cost = i * 7919 % 2003}) end
for _ = 1, 2000 do total = (total * 3 + heap:pop().cost) % 100003 end
print(total)
