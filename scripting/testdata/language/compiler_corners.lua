-- Shapes that gopher-lua compiles wrongly.
local function last(a, b) local c = 5; b = (math.max(a, c)); return a, b, c end
print(last(1, 2))
local x, y = 1, nil
x = y and 2 or x; print(x)
local t = { 1, 2 }; t = { t[2], t[1] }; print(t[1], t[2])

local count = 0
local function bump() count = count + 1 end
local made = {}
for i = 1, 4 do
  if i > 0 then
    local kept = i * 10
    made[#made + 1] = function() return kept end
    if i == 3 then break end
  end
end
local p, q, r, s = 7, 8, 9, 10
bump(); print(count, made[1](), made[3](), p + q + r + s)

for k in next, { a = 1 } do print(k) end
local function steps() return function() return function(_, i) i = (i or 0) + 1; if i < 3 then return i end end end end
for i in steps()() do print(i) end

local f = 1
do local f = function() return f end; print(f()) end
print(010, 0x10, 0010, 1e2, .5, 3., -4 % 2, 5 % -3, -5 % 3, 5.5 % 2, 2 ^ 10, 2 ^ 0.5, 1e15, 1e14, 123456789012345678)
print(1 .. 2, 0.1 + 0.2 .. "", 1 / 3 .. "x", "10" + 5, "0x10" + 0, -"2")

local function three() return 1, 2, 3 end
local big = { 1,2,3,4,5,6,7,8,9,10,1,2,3,4,5,6,7,8,9,10,1,2,3,4,5,6,7,8,9,10,1,2,3,4,5,6,7,8,9,10,1,2,3,4,5,6,7,8,9,10, three() }
local keyed = { 1,2,3,4,5,6,7,8,9,10,1,2,3,4,5,6,7,8,9,10,1,2,3,4,5,6,7,8,9,10,1,2,3,4,5,6,7,8,9,10,1,2,3,4,5,6,7,8,9,x, name = "n", { x, -1 } }
local short = { 7, name = three() }
print(#big, big[1], big[53], #keyed, keyed[1], keyed[50], keyed.name, keyed[51][2], #short, short.name)

local i, list = 1, {}
i, list[i] = i + 1, "first"
print(i, list[1], list[2])
while false and x or i < 4 do i = i + 1 end
repeat local done = i > 5; made[i] = function() return done end; i = i + 1 until done
print(i, made[4](), made[6]())
print(#setmetatable({ 1 }, { __len = function() return 9 end }), (three()), ({ three(), three() })[4])
local function old(...) return arg.n, arg[2] end
print(old(4, 5, 6))
print(select("#"), select("#", nil, nil), select(-1, 1, 2, 3), select(2, "a", "b", "c"))
