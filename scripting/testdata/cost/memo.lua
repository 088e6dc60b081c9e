-- Alpha-beta that gives a value and a move, with tables of what it has seen and of the nodes on its way.
local seen, onPath = {}, {}

local function search(node, depth, alpha, beta)
  if depth == 0 or onPath[node] then return node % 101 - 50, 0 end
  local key = node * 10 + depth
  if seen[key] then return seen[key], 0 end
  onPath[node] = true
  local best, bestMove = -1000, 0
  for _, move in ipairs({1, 2, 3, 4}) do
    local reply = search((node * 31 + move) % 10007, depth - 1, -beta, -alpha)
    if -reply > best then best, bestMove = -reply, move end
    alpha = math.max(alpha, best)
    if alpha >= beta then break end
  end
  onPath[node] = nil
  seen[key] = best
  return best, bestMove
end
local value, move = search(1, 9, -1000, 1000)
print(value * 10 + move)
