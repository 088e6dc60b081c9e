-- A coroutine may yield through calls and tail calls, but not through a metamethod, an iterator or a builtin.
local function pause() return coroutine.yield("paused") end
local function deep(n) if n == 0 then return pause() end return (deep(n - 1)) end
local object = setmetatable({}, { __index = pause, __add = pause, __concat = pause, __call = pause, __newindex = pause })
for _, body in ipairs({
  function() deep(50) end,
  function() object() end,
  function() return object.field end,
  function() object.field = 1 end,
  function() return object + 1 end,
  function() return object .. "" end,
  function() for _ in pause do end end,
  function() table.sort({ 1, 2 }, pause) end,
  function() return tostring(setmetatable({}, { __tostring = pause })) end,
  function() error(select(2, pcall(pause)), 0) end,
}) do
  local thread = coroutine.create(function() deep(3) body() end)
  coroutine.resume(thread)
  print(coroutine.resume(thread))
end

-- What a failed call has shared stays apart from what later calls do.
local kept = {}
for i = 1, 3 do
  xpcall(function()
    local own = i
    kept[i] = function() own = own + 10 return own end
    error()
  end, function() kept[i]() end)
end
print(kept[1](), kept[2](), kept[3]())
