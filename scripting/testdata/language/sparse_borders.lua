-- The length of a table that is no list is where PUC Lua finds it, and a list with holes keeps its own.
local function set(...)
  local t = {}
  for _, key in ipairs({ ... }) do t[key] = true end
  return t
end
print(#set(2), #set(0, 2), #set(1, 3), #set(1, 2, 4), #set(1, 2, 3, 5), #set(1, 2, 3, 10), #set(64, 65, 66), #set(1, 40, 41))
print(#set(5, 4, 3, 2, 1), #{ [40] = 1, [75] = 1 }, #{ 1, 2, [9] = 1 }, table.getn(set(7)), table.maxn(set(7)))
print(#{ 1, nil, 3 }, #{ nil, nil, 3 }, #{ 1, 2, nil }, select("#", unpack({ nil, 2 })), select("#", unpack(set(1, 9))))

local list = { 1, 2, 3, 4, 5, 6 }
list[1], list[3] = nil, nil
print(#list)

local cells = set(1, 2, 30)
table.insert(cells, 1, "first")
print(#cells, cells[1], cells[30], cells[31])
print(table.remove(cells, 1), table.remove(cells), #cells, cells[29], cells[30])
print(table.remove(set(9)), table.concat({ "a", "b", [9] = "c" }))
local numbers = { 3, 1, 2, [50] = 0 }
table.sort(numbers)
print(numbers[1], numbers[3], numbers[50])
