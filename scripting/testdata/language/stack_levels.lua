-- Levels count through pcall, and xpcall's handler sees the stack as it was at the error.
local function line(message) return message:match(":(%d+):") end
local function broken()
  local missing
  return missing.field
end
local function thrower() error("thrown") end
print(xpcall(broken, function() return debug.getinfo(2, "l").currentline end))
print(xpcall(thrower, function() return debug.getinfo(2, "S").what .. debug.getinfo(3, "l").currentline end))
print(line(select(2, pcall(function() error("up", 3) end))), select(2, pcall(function() error("up", 2) end)))
print(select(2, xpcall(broken, debug.traceback)):find("traceback.*:5") ~= nil)
print(debug.getinfo(broken, "S").linedefined, debug.getinfo(1, "S").what, debug.getinfo(print, "S").what, debug.getinfo(99))
print(debug.getinfo(loadstring("", "named"), "S").source, debug.getinfo(1, "f").func ~= nil)
print(line(select(2, pcall(loadstring("for k in\n\n3 do end")))))

local own = { answer = 42 }
print(coroutine.wrap(function()
  setfenv(0, own)
  return getfenv(0) == own, loadstring("return answer")()
end)())
print(getfenv(0) == _G, loadstring("return answer")(), (pcall(setfenv, nil, {})))
