-- A long history with the newest first, from which old entries are taken out of the middle and the end.
local history, total = {}, 0
for turn = 0, 3999 do
  table.insert(history, 1, turn)
  if turn % 5 == 4 then table.remove(history, turn % #history + 1) end
  if #history > 600 then total = total + table.remove(history) end
end
print(total)
