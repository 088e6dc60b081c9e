-- Monte Carlo tree search, with nodes as objects and random play-outs.
local Node = {}
Node.__index = Node

function Node.new(me, state, parent, action)
  return setmetatable({
    state = state, parent = parent, action = action, children = {}, untried = state:getLegalActions(me.index), visits = 0, total = 0,
  }, Node)
end

function Node:select()
  local best, bestValue = nil, -math.huge
  for _, child in ipairs(self.children) do
    local value = child.total / child.visits + 1.4 * math.sqrt(math.log(self.visits) / child.visits)
    if value > bestValue then best, bestValue = child, value end
  end
  return best
end

function Node:expand(me)
  local action = table.remove(self.untried, math.random(#self.untried))
  local child = Node.new(me, self.state:generateSuccessor(me.index, action), self, action)
  self.children[#self.children + 1] = child
  return child
end

local function playOut(me, state)
  for _ = 1, 10 do
    local choices, back = {}, Directions.REVERSE[state:getAgentState(me.index):getDirection()]
    for _, action in ipairs(state:getLegalActions(me.index)) do
      if action ~= "Stop" and action ~= back then table.insert(choices, action) end
    end
    state = state:generateSuccessor(me.index, #choices > 0 and choices[math.random(#choices)] or back)
  end
  local food = me:getFood(state)
  return me:getScore(state) - food:count() / 4 - (me:getNearestDistance(state:getAgentPosition(me.index), food) or 0) / 40
end

function chooseAction(me, state)
  local root = Node.new(me, state)
  while budget.left() > 5000 do
    local node = root
    while #node.untried == 0 do node = node:select() end
    node = node:expand(me)
    local reward = playOut(me, node.state)
    while node do
      node.visits, node.total = node.visits + 1, node.total + reward
      node = node.parent
    end
  end
  table.sort(root.children, function(a, b) return a.visits > b.visits end)
  return root.children[1].action
end
