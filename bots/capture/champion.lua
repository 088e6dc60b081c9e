-- The top of the ladder. On each move an agent:
--   1. asks the tracker where the opponents may be;
--   2. takes a role, attack or defence, by the score, the timers and who is nearer to the threat;
--   3. picks a goal, by paths and dead ends that no ghost can close in time;
--   4. searches each action against each ghost that may be near, and weighs the risk against the way to the goal.

local SHARE = 0.02 -- of a move's budget, after which the search goes no deeper
local DEEPEST = 8 -- rounds of the search
local LIKELY = 0.04 -- the least chance of a cell that is reckoned with
local SAFE_LEAD = 5 -- from which both agents defend, late in the game

-- The maze, which both agents share.
local neighbours, isHome, border, mouth, depth
local goals = {} -- of each agent that is attacking, so that the other leaves those dots alone
local raids = Counter() -- how long each opponent has spent in our half
local guard -- the index of the agent that stays at home

-- Peels the dead ends off, from their tips. Each of their cells gets the open cell that it hangs from, and its distance.
local function findDeadEnds(me, cells)
  local ways, tips, parent = {}, {}, {}
  for _, cell in ipairs(cells) do
    ways[cell] = #neighbours[cell]
    if ways[cell] == 1 then tips[#tips + 1] = cell end
  end
  for _, tip in ipairs(tips) do
    for _, cell in ipairs(neighbours[tip]) do
      if not parent[cell] and isHome[cell] == isHome[tip] then
        parent[tip], ways[cell] = cell, ways[cell] - 1
        if ways[cell] == 1 then tips[#tips + 1] = cell end
      end
    end
  end
  mouth, depth = {}, {}
  for i = #tips, 1, -1 do
    local tip = tips[i]
    if parent[tip] then
      mouth[tip] = mouth[parent[tip]] or parent[tip]
      depth[tip] = me:getMazeDistance(tip, mouth[tip])
    end
  end
end

function registerInitialState(me, state)
  local walls = state:getWalls()
  local cells = walls:asList(false)
  neighbours, isHome, border = {}, {}, {}
  for _, cell in ipairs(cells) do
    neighbours[cell], isHome[cell] = Actions.getLegalNeighbors(cell, walls), state:isRed(cell) == me.red
    table.remove(neighbours[cell]) -- the cell itself
  end
  for _, cell in ipairs(cells) do
    for _, other in ipairs(neighbours[cell]) do
      if isHome[cell] and not isHome[other] then border[#border + 1] = cell end
    end
  end
  findDeadEnds(me, cells)
  me.mate = (me.index + 2) % 4
end

-- What an agent knows on one move. A threat is a cell on which an opponent that can kill it may be.
local function survey(me, state)
  local own = state:getAgentState(me.index)
  local view = {
    me = me, state = state, here = own:getPosition(), own = own, mate = state:getAgentState(me.mate),
    food = me:getFood(state), capsules = {}, opponents = {}, threats = {},
    allowance = SHARE * budget.left(),
  }
  for _, cell in ipairs(me:getCapsules(state)) do view.capsules[cell] = true end
  for _, index in ipairs(me:getOpponents(state)) do
    local agent, belief = state:getAgentState(index), me:getBelief(index)
    local opponent = { agent = agent, at = belief:argMax(), cells = belief:sortedKeys() }
    raids[index] = raids[index] + (agent.isPacman and 1 or 0)
    opponent.raids, opponent.toBorder = raids[index], me:getNearestDistance(opponent.at, border) or 0
    for rank, cell in ipairs(opponent.cells) do
      if rank > 1 and (rank > 6 or belief[cell] < LIKELY) then break end
      view.threats[#view.threats + 1] = { at = cell, chance = belief[cell], harmless = agent.scaredTimer }
    end
    view.opponents[#view.opponents + 1], view.invaded = opponent, view.invaded or agent.isPacman
  end
  return view
end

-- Whether an opponent on a cell would kill the agent there, so many moves from now.
local function isDeadly(view, threat, cell, moves)
  if isHome[cell] then return view.own.scaredTimer >= moves end
  return threat.harmless < moves
end

local function isClosedIn(view, threat, ghost, cell, moves)
  if not depth[cell] or not isDeadly(view, threat, mouth[cell], moves + depth[cell]) then return false end
  for capsule in pairs(view.capsules) do
    if mouth[capsule] == mouth[cell] then return false end
  end
  return view.me:getMazeDistance(ghost, mouth[cell]) <= depth[cell] + 1 or mouth[ghost] == mouth[cell] and depth[ghost] < depth[cell]
end

-- Whether the agent, having just stepped onto a cell, can keep clear of one opponent for some more rounds.
local function survives(view, threat, cell, ghost, moves, rounds)
  local distance, deadly = view.me:getMazeDistance(cell, ghost), isDeadly(view, threat, cell, moves)
  if view.capsules[cell] or isHome[cell] and not deadly then return true end
  if deadly and distance <= 1 or isClosedIn(view, threat, ghost, cell, moves) then return false end
  if rounds == 0 or distance > 2 * rounds + 1 or budget.used() > view.allowance then return true end
  for _, reply in ipairs(neighbours[ghost]) do
    if view.me:getMazeDistance(cell, reply) < distance then
      local escapes = false
      for _, step in ipairs(neighbours[cell]) do
        escapes = escapes or survives(view, threat, step, reply, moves + 1, rounds - 1)
      end
      if not escapes then return false end
    end
  end
  return true
end

-- The chance of dying after each action. A death that is further off counts for a little less.
local function risks(view, actions)
  local risk, dead = Counter(), {}
  for rounds = 0, DEEPEST, 2 do
    for _, threat in ipairs(view.threats) do
      dead[threat] = dead[threat] or {}
      for _, action in ipairs(actions) do
        if not dead[threat][action] and not survives(view, threat, Actions.getSuccessor(view.here, action), threat.at, 1, rounds) then
          dead[threat][action], risk[action] = true, risk[action] + threat.chance * (1 - rounds / 40)
        end
      end
    end
    if 4 * budget.used() > view.allowance then break end
  end
  return risk
end

-- How many moves the ghosts need to reach a cell and kill there.
local function ghostTime(view, cell)
  local least = math.huge
  for _, opponent in ipairs(view.opponents) do
    least = math.min(least, math.max(view.me:getMazeDistance(cell, opponent.at), opponent.agent.scaredTimer + 1))
  end
  return least
end

-- Searches outwards by cells that the agent reaches first, and gives the cheapest goal and the first step toward it.
-- Far off the ghosts are not heeded, since they will have moved.
local function cheapest(view, cost, horizon)
  local queue, steps, first = { view.here }, { [view.here] = 0 }, {}
  local best, bestCost = nil, math.huge
  for _, cell in ipairs(queue) do
    if steps[cell] >= bestCost then break end
    local extra = cell ~= view.here and cost(cell, steps[cell])
    if extra and steps[cell] + extra < bestCost then best, bestCost = cell, steps[cell] + extra end
    for _, step in ipairs(neighbours[cell]) do
      local time = steps[cell] + 1
      if not steps[step] and (isHome[step] or time > horizon or ghostTime(view, step) > time) then
        queue[#queue + 1], steps[step], first[step] = step, time, first[cell] or step
      end
    end
  end
  return best and { cell = best, steps = steps[best], first = first[best] }
end

local function dotCost(view)
  local taken = goals[view.me.mate]
  return function(cell, steps)
    local capsule = view.capsules[cell] and ghostTime(view, view.here) < 8
    if not capsule and not view.food:get(cell) then return nil end
    if capsule then return 0 end
    if depth[cell] and steps < 12 and ghostTime(view, mouth[cell]) <= steps + depth[cell] then return nil end
    local crowded = taken and math.max(0, 8 - view.me:getMazeDistance(cell, taken)) or 0
    return (cell == goals[view.me.index] and 0 or 3) + crowded + math.max(0, 6 - (ghostTime(view, cell) - steps)) / 2
  end
end

local function attack(view)
  local me, carrying = view.me, view.own.numCarrying
  local dot = view.food:count() > 2 and cheapest(view, dotCost(view), 10)
  local home = not isHome[view.here] and cheapest(view, function(cell) return (isHome[cell] or view.capsules[cell]) and 0 end, math.huge)
  local goal = dot or home
  if carrying > 0 then
    local toBorder = me:getNearestDistance(view.here, border) or 0
    local late = view.state:getMovesLeft() / 4 < toBorder + 6
    local pressed = ghostTime(view, view.here) <= toBorder + 4
    local tooFar = dot and home and (pressed and dot.steps * carrying > 6 or dot.steps > 2 * home.steps + 8 / carrying)
    if not dot or late or tooFar or guard == me.index and view.invaded then
      goal = home or { cell = me:getNearest(view.here, border) or view.here }
    end
  end
  goals[me.index] = goal and goal.cell
  return goal
end

-- An invader is chased. An opponent that is still at home is shadowed, from the gap in the border that it is nearest to.
local function defend(view, opponent)
  local me = view.me
  goals[me.index] = nil
  if opponent.agent.isPacman then return { cell = opponent.at, atHome = true } end
  local posts = Counter()
  for _, cell in ipairs(border) do
    local soonest = me:getNearestDistance(cell, opponent.cells) or 0
    posts[cell] = -soonest - me:getMazeDistance(cell, opponent.at) - 0.3 * me:getMazeDistance(cell, view.here)
  end
  return { cell = posts:argMax() or view.here, atHome = true }
end

-- Invaders first, the most laden before the other; then whoever has raided before, and is nearer to the border.
local function byDanger(view)
  local function danger(opponent)
    if opponent.agent.isPacman then return 1 + opponent.agent.numCarrying end
    return -opponent.toBorder - (opponent.raids == 0 and 30 or 0)
  end
  local a, b = view.opponents[1], view.opponents[2]
  if danger(b) > danger(a) then return b, a end
  return a, b
end

-- The opponent that this agent is to guard against, if any. The guard's place goes to whoever is clearly the quicker.
local function quarry(view)
  local me, worst, other = view.me, byDanger(view)
  local post = worst.agent.isPacman and worst.at or me:getNearest(worst.at, border) or worst.at
  local function slowness(agent)
    return math.max(me:getMazeDistance(agent:getPosition(), post), agent.scaredTimer) + 3 * agent.numCarrying
  end
  local edge = slowness(view.mate) - slowness(view.own)
  if not guard or math.abs(edge) > 6 then guard = edge >= 0 and me.index or me.mate end

  local lead, late = me:getScore(view.state) - worst.agent.numCarrying - other.agent.numCarrying, view.state:getMovesLeft() < 300
  if view.own.numCarrying > 0 or view.own.scaredTimer > 20 then return nil end
  if guard == me.index then
    local feast = not view.state:isClassic() and math.min(worst.agent.scaredTimer, other.agent.scaredTimer) > 20 and worst.toBorder > 12
    return (view.invaded or not feast and not (late and lead <= 0)) and worst or nil
  end
  if view.food:count() <= 2 or lead >= SAFE_LEAD and late or other.agent.isPacman and lead > 0 then return other end
end

-- An attacker that keeps being turned back tries another gap in the border.
local function detour(view, goal)
  local me = view.me
  if view.food:count() ~= me.dots then me.dots, me.visits = view.food:count(), Counter() end
  me.visits[view.here] = me.visits[view.here] + 1
  if (me.visits[view.here] > 3 or not goal and not me.gap) and #border > 0 then
    me.gap, me.visits = border[math.random(#border)], Counter()
  end
  if me.gap == view.here or goal and view.own.numCarrying + (goal.steps == 1 and 1 or 0) > 0 then me.gap = nil end
  return me.gap and { cell = me.gap } or goal or { cell = view.here }
end

function chooseAction(me, state)
  local view = survey(me, state)
  local opponent = quarry(view)
  local goal = opponent and defend(view, opponent) or detour(view, attack(view))

  local actions, values = state:getLegalActions(me.index), Counter()
  local risk, stake = risks(view, actions), 8 + 4 * view.own.numCarrying
  for _, action in ipairs(actions) do
    local cell = Actions.getSuccessor(view.here, action)
    local way = goal.first and me:getMazeDistance(cell, goal.first) or me:getMazeDistance(cell, goal.cell)
    local astray = goal.atHome and not isHome[cell] and 0.5 or 0
    values[action] = -way - astray - stake * risk[action] + 0.1 * math.random()
  end
  return values:argMax()
end
