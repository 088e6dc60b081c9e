-- Berkeley's baseline team: one agent attacks and the other defends. Each tries every legal action, scores the state
-- that follows, and picks one of the best. Neither fears ghosts, and the attacker hardly ever takes its dots home.

function registerInitialState(me, state)
  me.home = state:getInitialAgentPosition(me.index)
  me.opponents = me:getOpponents(state)
  me.classic = state:isClassic()
end

-- Eat dots, and be near the next one.
local function attack(me, successor)
  local food = me:getFood(successor)
  local progress = me.classic and me:getScore(successor) or -food:count()
  return 100 * progress - (me:getNearestDistance(successor:getAgentPosition(me.index), food) or 0)
end

-- Stay at home, chase the invaders in sight, and keep moving.
local function defend(me, successor, action, backwards)
  local agent = successor:getAgentState(me.index)
  local value, nearest = agent.isPacman and 0 or 100, nil
  for _, opponent in ipairs(me.opponents) do
    local position = successor:getAgentPosition(opponent)
    if position and successor:getAgentState(opponent).isPacman then
      value = value - 1000
      nearest = math.min(nearest or math.huge, me:getMazeDistance(agent:getPosition(), position))
    end
  end
  if action == "Stop" then value = value - 100 end
  if action == backwards then value = value - 2 end
  return value - 10 * (nearest or 0)
end

local function goHome(me, successor)
  return -me:getMazeDistance(successor:getAgentPosition(me.index), me.home)
end

function chooseAction(me, state)
  local evaluate, backwards = attack, nil
  if not me.classic and me:getFood(state):count() <= 2 then
    evaluate = goHome
  elseif me.index >= 2 then
    evaluate = defend
    backwards = Directions.REVERSE[state:getAgentState(me.index):getDirection()]
  end

  local best, bestValue = nil, -math.huge
  for _, action in ipairs(state:getLegalActions(me.index)) do
    local value = evaluate(me, state:generateSuccessor(me.index, action), action, backwards)
    if value > bestValue then
      best, bestValue = { action }, value
    elseif value == bestValue and evaluate ~= goHome then
      best[#best + 1] = action
    end
  end
  return best[math.random(#best)]
end
