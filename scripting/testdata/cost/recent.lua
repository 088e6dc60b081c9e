-- Looking through a long list of recent cells, where what is sought is near the front.
local function indexOf(list, sought)
  for i, item in ipairs(list) do
    if item == sought then return i end
  end
end

local function visitTo(visits, cell)
  for _, visit in ipairs(visits) do
    if visit.cell == cell then return visit end
  end
end

local recent, visits = {}, {}
for i = 0, 399 do
  table.insert(recent, 1, i)
  table.insert(visits, 1, {cell = i, turn = 2 * i})
end
local total = 0
for i = 0, 1999 do
  local cell = 399 - i % 40
  if indexOf(recent, cell) then total = total + indexOf(recent, cell) - 1 end
  if visitTo(visits, cell) then total = total + visitTo(visits, cell).turn end
end
print(total)
