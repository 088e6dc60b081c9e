-- Each name is read in one place, from tables of every shape, while fields and metatables come and go.
local seed = 1
local function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local names = { "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l" }
local classes = { { a = 100, k = 101 }, { b = 200, c = false } }
classes[1].__index, classes[2].__index = classes[1], classes[2]
setmetatable(classes[2], classes[1])
local makers = {
  function() return {} end,
  function(n) return { a = n, b = 2, c = 3 } end,
  function(n) return { c = n, a = n % 2 == 0 and n or nil, b = 4 } end,
  function(n) return { n, a = 1, b = 1, c = 1, d = 1, e = 1, f = 1, g = 1, h = 1, i = 1, k = n } end,
}
local tables, digest = { {}, {}, {}, {}, {} }, 0
local function note(value) digest = (digest * 31 + (value or (value == nil and 1 or 2))) % 1000003 end

for step = 1, 4000 do
  local at, action = random(#tables), random(8)
  local t = action == 8 and classes[random(2)] or tables[at]
  if action == 1 then
    tables[at] = makers[random(#makers)](step)
  elseif action == 2 then
    setmetatable(t, classes[random(3)])
  else
    t[names[random(#names)]:upper():lower()] = random(2) == 1 and step or nil
  end
  for _, each in ipairs(tables) do
    note(each.a) note(each.b) note(each.c) note(each.k)
  end
  if step % 1000 == 0 then print(digest) end
end
