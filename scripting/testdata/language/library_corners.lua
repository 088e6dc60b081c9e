--[==== This is no long comment.
print(io.write("written "), string.gfind == string.gmatch, os.setlocale(), os.setlocale("de_DE"))
print(tostring(setmetatable({}, { __tostring = function() end })), "--[=" .. [[--[=]])
print(pcall(load, function() error("no more", 0) end))
print(load(function() return {} end) == nil, loadstring("return\f1\v")(), loadstring("return [[a\n\rb]]")() == "a\nb")
print(pcall(next, { a = 1 }, "b"))

local proxy = newproxy(true)
getmetatable(proxy).__len = function() return 7 end
getmetatable(proxy).__index = function(_, key) return key .. "!" end
print(type(proxy), #proxy, proxy.x, getmetatable(newproxy(proxy)) == getmetatable(proxy), getmetatable(newproxy()))

local function old(...) return arg.n, arg[1], arg[3], #arg end
print(old("a", "b", "c"))
local loop = {}
setmetatable(loop, { __index = loop, __newindex = loop })
print(select(2, pcall(function() return loop.x end)):match("loop.*"), select(2, pcall(function() loop.x = 1 end)):match("loop.*"))

-- Metamethods may come and go.
local class = {}
local a, b = setmetatable({}, class), setmetatable({}, class)
class.__eq, class.__add = function() return true end, function() return 1 end
print(a == b, a + b)
class.__eq, class.__add = nil, nil
print(a == b, (pcall(function() return a + b end)))

-- An error says what type of value was called or negated.
for _, value in ipairs({ 1, true, {}, proxy, coroutine.create(old) }) do
  print(select(2, pcall(value)), select(2, pcall(function() value() end)):match("%(.*"), select(2, pcall(function() return value() end)):match("%(.*"))
end
print(select(2, pcall(function() return -old end)):match("%(.*"), select(2, pcall(function() return -nil end)):match("a nil.*"))
