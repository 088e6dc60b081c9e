-- Alpha-beta with iterative deepening, over the agents that are in sight.
local function features(me, state)
  local agent = state:getAgentState(me.index)
  local here, food = agent:getPosition(), me:getFood(state)
  local found = { score = me:getScore(state), carrying = agent.numCarrying, dots = food:count(), nearest = 0, danger = 0 }
  found.nearest = me:getNearestDistance(here, food) or 0
  for _, index in ipairs(me.opponents) do
    local there = state:getAgentPosition(index)
    if there and math.abs(there.x - here.x) + math.abs(there.y - here.y) < 6 then
      found.danger = found.danger + 1 / (1 + me:getMazeDistance(here, there))
    end
  end
  return found
end

local WEIGHTS = { score = 100, carrying = 5, dots = -20, nearest = -1, danger = -50 }

local function evaluate(me, state)
  local total = 0
  for name, value in pairs(features(me, state)) do total = total + WEIGHTS[name] * value end
  return total
end

local function search(me, state, turn, depth, alpha, beta)
  if depth == 0 or state:isOver() or budget.left() < 5000 then return evaluate(me, state) end
  local agent = me.movers[turn % #me.movers + 1]
  local ours = agent % 2 == me.index % 2
  local best, bestAction = ours and -math.huge or math.huge, "Stop"
  for _, action in ipairs(state:getLegalActions(agent)) do
    local value = search(me, state:generateSuccessor(agent, action), turn + 1, depth - 1, alpha, beta)
    if ours then
      if value > best then best, bestAction = value, action end
      alpha = math.max(alpha, best)
    else
      if value < best then best, bestAction = value, action end
      beta = math.min(beta, best)
    end
    if alpha >= beta then break end
  end
  return best, bestAction
end

function chooseAction(me, state)
  me.opponents, me.movers = me:getOpponents(state), {}
  for offset = 0, 3 do
    local agent = (me.index + offset) % 4
    if state:getAgentPosition(agent) then table.insert(me.movers, agent) end
  end
  local best = "Stop"
  for depth = 1, 100 do
    local _, action = search(me, state, 0, depth, -math.huge, math.huge)
    if budget.left() < 5000 then break end
    best = action
  end
  return best
end
