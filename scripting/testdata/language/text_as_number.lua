-- Every operator and loop reads text as tonumber does, and what is no number goes to the string metatable.
local function try(f) return select(2, pcall(f)) end
local function reason(f) return (try(f):gsub("^.-:%d+: ", "")) end
print(1 + "010", "010" - "08", "0010" * "2", 20 / "010", "011" % "04", "02" ^ "010", -"010", "\t5\r\n" + 0, ".5" + "5.")
for _, text in ipairs({ "0o7", "0b1", "1_0", "", "1 2", "0x", "1e" }) do io.write(tostring((pcall(function() return text + 1 end))), " ") end
print()
for i = "010", " 8 ", "-1" do io.write(type(i), i, " ") end
print(reason(function() for _ = "a", 2 do end end), reason(function() for _ = 1, {} do end end), reason(function() for _ = 1, 2, "" do end end))
local word, vector = "ten", setmetatable({}, { __add = function(a, b) return type(a) .. type(b) end })
print(reason(function() return word + 1 end), reason(function() return "1" * word end), "1" + vector, vector + "1")

local strings = getmetatable("")
for key in pairs(strings) do print(key) end
print(reason(function() word() end))
function strings.__add(a, b) return a .. b end
function strings.__mod(a, b) return a:format(b) end
function strings.__unm(a) return a:reverse() end
function strings.__call(a, i, j) return a:sub(i, j), "called" end
function strings.__index(a, key) return type(key) == "number" and a:sub(key, key) or string[key] end
print(word + "th", "1" + "2", "%03d" % 7, -word, -"2", word[2], word:upper(), word(1, 2))
