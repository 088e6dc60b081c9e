-- Lua 5.1 still has these names from 5.0.
print(table.foreach({ a = 1 }, function(key, value) return key .. value end))
table.foreachi({ "x", "y" }, print)
print(math.mod(-7, 3), string.gfind("one two", "%a+")())
