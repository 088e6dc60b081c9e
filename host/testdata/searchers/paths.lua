-- Its own breadth-first search and A*, to one dot after another.
local STEPS = { { 0, 1 }, { 0, -1 }, { 1, 0 }, { -1, 0 } }

local function key(x, y) return x .. "," .. y end

local function flood(walls, from)
  local queue, distance = { { x = from.x, y = from.y } }, { [key(from.x, from.y)] = 0 }
  while #queue > 0 do
    local cell = table.remove(queue, 1)
    for _, step in ipairs(STEPS) do
      local x, y = cell.x + step[1], cell.y + step[2]
      if not walls:get(x, y) and not distance[key(x, y)] then
        distance[key(x, y)] = distance[key(cell.x, cell.y)] + 1
        table.insert(queue, { x = x, y = y })
      end
    end
  end
  return distance
end

local function push(heap, node)
  local i = #heap + 1
  heap[i] = node
  while i > 1 and heap[math.floor(i / 2)].guess > heap[i].guess do
    local parent = math.floor(i / 2)
    heap[i], heap[parent] = heap[parent], heap[i]
    i = parent
  end
end

local function pop(heap)
  local top, i = heap[1], 1
  heap[1] = heap[#heap]
  heap[#heap] = nil
  while 2 * i <= #heap do
    local child = 2 * i
    if child < #heap and heap[child + 1].guess < heap[child].guess then child = child + 1 end
    if heap[i].guess <= heap[child].guess then break end
    heap[i], heap[child] = heap[child], heap[i]
    i = child
  end
  return top
end

local function shortest(walls, from, to)
  local heap, done = { { cell = from, cost = 0, guess = 0 } }, {}
  while #heap > 0 do
    local node = pop(heap)
    if node.cell == to then return node end
    if not done[node.cell] then
      done[node.cell] = true
      for _, action in ipairs(Actions.getPossibleActions(node.cell, walls)) do
        local cell = Actions.getSuccessor(node.cell, action)
        local guess = node.cost + 1 + math.abs(cell.x - to.x) + math.abs(cell.y - to.y)
        if not done[cell] then push(heap, { cell = cell, cost = node.cost + 1, guess = guess, first = node.first or action }) end
      end
    end
  end
end

function chooseAction(me, state)
  local walls, here, dots = state:getWalls(), state:getAgentPosition(me.index), me:getFood(state):asList()
  local best, bestCost = "Stop", math.huge
  while budget.left() > 100000 do
    local dot = dots[math.random(#dots)]
    local path = shortest(walls, here, dot)
    local cost = path.cost + flood(walls, dot)[key(here.x, here.y)]
    if cost < bestCost then best, bestCost = path.first or "Stop", cost end
  end
  return best
end
