-- Beam search that copies each path, sorts by score and keeps the best.
local beam = {{path = {}, score = 0}}
for _ = 1, 30 do
  local next = {}
  for _, node in ipairs(beam) do
    for move = 1, 4 do
      local path = {unpack(node.path)}
      path[#path + 1] = move
      table.insert(next, {path = path, score = (node.score * 31 + move * 7919) % 1000003})
    end
  end
  table.sort(next, function(a, b) return a.score > b.score end)
  beam = {unpack(next, 1, math.min(40, #next))}
end
print(beam[1].score .. " " .. math.max(unpack(beam[1].path)))
