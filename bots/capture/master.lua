-- The top of the ladder. Both agents race for the dots, and turn to guarding when a lead is worth more than the race.
-- On each move an agent goes through these parts of the file, in order:
--   TRACKING  where the opponents are likely to be;
--   ROLES     whether to raid, or to guard against one of them;
--   GUARDING  a guard takes the step that wins the most races to the dots, the capsules and the border;
--   ROUTES    the raiders share out the dots, so that the team finishes soonest;
--   RAIDING   a raider follows its route while that is safe, and otherwise searches with the ghosts in pursuit.
-- CHOOSING, at the end, puts them together, and is the place to start. Values are in dots, and times in an agent's own moves.
-- With `options: {debug: true}` it prints what each agent is doing.

local SHARE = 0.06 -- of a move's budget, after which no search goes on
local FAR = 99999 -- the distance between cells that no path joins
local MOST_CAPSULES = 8 -- that are reckoned with; such limits keep a move cheap in the largest mazes

local huge, max, min = math.huge, math.max, math.min

-- A table that works each entry out when it is first read.
local function lazy(compute)
  return setmetatable({}, { __index = function(known, key)
    local value = compute(key)
    known[key] = value
    return value
  end })
end

local function firstFew(list, count) return { unpack(list, 1, min(#list, count)) } end

-- The nearest cells by a table of distances, in order.
local function nearestFew(cells, distances, count)
  local nearness = Counter()
  for _, cell in ipairs(cells) do nearness[cell] = -distances[cell] end
  return firstFew(nearness:sortedKeys(), count)
end

-- The nearest dots of a grid that can be reached from a cell, in order.
local function nearestDots(me, from, food, count)
  local dots, rest = {}, food:copy()
  for i = 1, count do
    dots[i] = me:getNearest(from, rest)
    if not dots[i] then break end
    rest:set(dots[i], false)
  end
  return dots
end

---------------------------------------------------------------------------------------------------------------------
-- THE MAZE, which both agents share

local distance -- distance[a][b]
local neighbours, isHome, toBorder -- by cell
local ourBorder, theirBorder -- the cells from which one step crosses over
local mouth, depth -- of a cell in a dead end: the open cell that it hangs from, and how far off that is
local chase, invade -- an opponent's next cell: chase[raider][opponent] as a guard, and invade[opponent] as a raider
local team -- what the two agents tell each other

local function distancesFrom(me, sources, avoid)
  local map = me:getDistanceMap(sources, avoid)
  return lazy(function(cell) return map:get(cell) or FAR end)
end

-- Peels the dead ends off, from their tips.
local function findDeadEnds(cells)
  local ways, tips, parent = {}, {}, {}
  for _, cell in ipairs(cells) do
    ways[cell] = #neighbours[cell]
    if ways[cell] == 1 then tips[#tips + 1] = cell end
  end
  for _, tip in ipairs(tips) do
    for _, cell in ipairs(neighbours[tip]) do
      if not parent[cell] and toBorder[tip] > 0 then
        parent[tip], ways[cell] = cell, ways[cell] - 1
        if ways[cell] == 1 then tips[#tips + 1] = cell end
      end
    end
  end
  mouth, depth = {}, {}
  for i = #tips, 1, -1 do
    local tip, above = tips[i], parent[tips[i]]
    if above then mouth[tip], depth[tip] = mouth[above] or above, (depth[above] or 0) + 1 end
  end
end

-- From each cell, an opponent's step down a table of distances. A guard does not leave its own half.
local function stepsToward(distances, isGuard)
  return lazy(function(cell)
    for _, step in ipairs(neighbours[cell]) do
      local leaves = isHome[step] and not isHome[cell]
      if distances[step] < distances[cell] and not (isGuard and leaves) then return step end
    end
    return cell
  end)
end

local function studyMaze(me, state)
  local walls = state:getWalls()
  local cells, border, home = walls:asList(false), {}, {}
  neighbours, isHome, ourBorder, theirBorder = {}, {}, {}, {}
  for _, cell in ipairs(cells) do
    neighbours[cell], isHome[cell] = Actions.getLegalNeighbors(cell, walls), state:isRed(cell) == me.red
    table.remove(neighbours[cell]) -- the cell itself
    if isHome[cell] then home[#home + 1] = cell end
    for _, other in ipairs(neighbours[cell]) do
      if state:isRed(other) ~= state:isRed(cell) then
        table.insert(isHome[cell] and ourBorder or theirBorder, cell)
        border[#border + 1] = cell
      end
    end
  end
  distance, toBorder = lazy(function(cell) return distancesFrom(me, cell) end), distancesFrom(me, border)
  chase = lazy(function(raider) return stepsToward(distance[raider], true) end)
  invade = stepsToward(distancesFrom(me, home), false)
  findDeadEnds(cells)
end

-- Whether a ghost, which moves next, can shut a Pac-Man into a dead end.
local function isShutIn(cell, ghost)
  local exit = mouth[cell]
  if not exit then return false end
  if mouth[ghost] == exit and distance[cell][ghost] == depth[ghost] - depth[cell] then return false end -- it is deeper in
  return distance[exit][ghost] <= depth[cell] + 1
end

-- The goals at which a Pac-Man is safe: the given ones, and the cells from which it takes a capsule on its next step.
local function refuges(capsules, others)
  local goals = { unpack(others) }
  for _, capsule in ipairs(firstFew(capsules, MOST_CAPSULES)) do
    for _, cell in ipairs(neighbours[capsule]) do goals[#goals + 1] = cell end
  end
  return goals
end

-- By how many steps a runner wins its best race to one of the goals. The rest are tables of distances: the runner's, a
-- guard's, and perhaps a second guard's.
local function bestMargin(goals, runner, guard, second)
  local best = -FAR
  for i = 1, #goals do
    local goal = goals[i]
    local steps = guard[goal]
    if second and second[goal] < steps then steps = second[goal] end
    if steps - runner[goal] > best then best = steps - runner[goal] end
  end
  return best
end

function registerInitialState(me, state)
  me.mate, me.wear, me.retry, me.plan, me.gap = (me.index + 2) % 4, {}, 0, nil, nil
  if me.index >= 2 then return end
  studyMaze(me, state)
  team = { opponents = {}, claims = {}, routes = { {}, {} }, clock = 0, stalled = 0, finish = 0, nextDetour = 0 }
  for i, index in ipairs(me:getOpponents(state)) do
    local start = state:getInitialAgentPosition(index)
    team.opponents[i] = {
      index = index, start = start, at = start, cells = { start }, chance = { [start] = 1 },
      due = toBorder[start], -- the time by which it can have reached our half
      pursuit = 0.7, -- how often, of late, it has stepped toward a raider of ours that it could see
    }
  end
end

---------------------------------------------------------------------------------------------------------------------
-- TRACKING
-- getBelief knows exactly which cells are possible, but supposes that an opponent wanders. This filter keeps its cells,
-- and weighs them for an opponent that walks with a purpose.

local PURPOSE = 5 -- how much likelier a step toward a goal is than any other
local OVERDUE = 16 -- moves after it could have crossed, at which an opponent is taken for a guard
local AT_HOME = 6 -- and moves after it has gone home
local NEAR_BORDER = 12 -- steps; further back in its own half, an agent has nothing to do but walk forward
local MOST_CELLS = 40 -- that are kept for each opponent

local function stepWeight(view, opponent, cell, step)
  local function toward(goal, weight) return goal[step] < goal[cell] and weight or 0 end
  if opponent.guards then return 1 + toward(view.toOurRaiders or toBorder, PURPOSE) end
  local haste = opponent.carrying > 0 and PURPOSE or not opponent.isPacman and toBorder[cell] > NEAR_BORDER and 7 * PURPOSE or 0
  return 1 + toward(view.toOurFood, PURPOSE) + toward(toBorder, haste)
end

-- The chance of each cell after one more move.
local function predict(view, opponent)
  local after, weights = {}, {}
  for _, cell in ipairs(opponent.cells) do
    local steps, stay = neighbours[cell], opponent.guards and 4 or 1
    local total = stay
    for i, step in ipairs(steps) do
      weights[i] = stepWeight(view, opponent, cell, step)
      total = total + weights[i]
    end
    local share = opponent.chance[cell] / total
    after[cell] = (after[cell] or 0) + share * stay
    for i, step in ipairs(steps) do after[step] = (after[step] or 0) + share * weights[i] end
  end
  return after
end

-- A cautious guess: the cell, by a table of distances, at which the opponent's chance of being so near reaches a level.
local function nearestLikely(opponent, distances, level)
  for _, cell in ipairs(nearestFew(opponent.cells, distances, MOST_CELLS)) do
    level = level - opponent.chance[cell]
    if level <= 0 then return cell end
  end
  return opponent.at
end

-- Judges from its moves whether an opponent guards or raids, and whether it gives chase.
local function judgeHabits(view, opponent, agent, before)
  local gap = before and view.toOurRaiders and view.toOurRaiders[before] or FAR
  if gap <= 5 and opponent.seen and not agent.isPacman and agent.scaredTimer == 0 then
    opponent.pursuit = 0.7 * opponent.pursuit + (view.toOurRaiders[opponent.at] < gap and 0.3 or 0)
  end
  if opponent.isPacman and not agent.isPacman then -- it was eaten, or it went home
    opponent.due = team.clock + (toBorder[opponent.at] > 3 and toBorder[opponent.at] or AT_HOME - OVERDUE)
  end
  opponent.guards = not agent.isPacman and team.clock >= opponent.due + OVERDUE
  opponent.raidedLately = agent.isPacman or opponent.raidedLately and team.clock < opponent.due + 25
  opponent.isPacman = agent.isPacman
end

local function track(view, opponent)
  local me, agent = view.me, view.state:getAgentState(opponent.index)
  local hasMoved = opponent.index == (me.index + 3) % 4
  local before = hasMoved and opponent.seen and opponent.at
  opponent.carrying, opponent.scared = agent.numCarrying, agent.scaredTimer
  local prior = hasMoved and not agent:getPosition() and predict(view, opponent) or opponent.chance
  local belief = me:getBelief(opponent.index)
  for _, cell in ipairs(belief:keys()) do belief[cell] = (prior[cell] or 0) + 1e-6 end
  belief:normalize()
  local cells, chance = firstFew(belief:sortedKeys(), MOST_CELLS), {}
  for _, cell in ipairs(cells) do chance[cell] = belief[cell] end
  opponent.cells, opponent.chance, opponent.at, opponent.seen = cells, chance, cells[1], #cells == 1
  opponent.arrives = agent.isPacman and 0 or toBorder[nearestLikely(opponent, toBorder, 0.2)] + 1 -- in our half, at the soonest
  judgeHabits(view, opponent, agent, before)
end

-- What an agent knows on one move.
local function survey(me, state)
  local own, mate = state:getAgentState(me.index), state:getAgentState(me.mate)
  local view = {
    me = me, state = state, own = own, mate = mate, here = own:getPosition(), mateAt = mate:getPosition(),
    movesLeft = math.ceil(state:getMovesLeft() / 4), classic = state:isClassic(), allowance = SHARE * budget.left(),
    food = me:getFood(state), ourFood = me:getFoodYouAreDefending(state),
  }
  view.needed = view.food:count() - 2
  local raiders = {}
  if own.isPacman then raiders[1] = view.here end
  if mate.isPacman then raiders[#raiders + 1] = view.mateAt end
  view.toOurFood, view.toOurRaiders = distancesFrom(me, view.ourFood), #raiders > 0 and distancesFrom(me, raiders)

  team.clock = team.clock + 0.5
  if view.needed ~= team.needed then team.needed, team.stalled = view.needed, 0 end
  if #raiders > 0 or min(toBorder[view.here], toBorder[view.mateAt]) < 8 then team.stalled = team.stalled + 0.5 end
  for _, opponent in ipairs(team.opponents) do track(view, opponent) end
  view.guarded = team.opponents[1].guards or team.opponents[2].guards
  return view
end

---------------------------------------------------------------------------------------------------------------------
-- ROLES
-- Nobody guards while the race can be won. One agent guards against a laden intruder that would win it. Both do when
-- there is nothing left to eat, or when the team leads and its raids get nowhere. A guard's opponent is its mark.

local STALL = 20 -- moves without a dot, after which a lead is worth more than the race
local RACE_SLACK = 30 -- moves by which the race must seem lost
local LADEN = 5 -- dots

-- When the opponents would have won, if nobody hindered them and each raider always went for the nearest dot.
-- It is FAR while they need too many dots to tell.
local function theirFinish(view)
  local raiders, rest, needed = {}, view.ourFood:copy(), view.ourFood:count() - 2
  for _, opponent in ipairs(team.opponents) do
    if not opponent.guards then raiders[#raiders + 1] = { at = opponent.at, time = 0 } end
  end
  if #raiders == 0 or needed > 30 then return FAR end
  local first, last = raiders[1], raiders[#raiders]
  for _ = 1, needed do
    local raider = first.time <= last.time and first or last
    local dot = view.me:getNearest(raider.at, rest)
    if not dot then return FAR end
    rest:set(dot, false)
    raider.at, raider.time = dot, raider.time + distance[raider.at][dot]
  end
  local function finish(raider) return raider.time + (view.classic and 0 or toBorder[raider.at]) end
  return max(finish(first), finish(last))
end

local function guardsWanted(view, worst, other)
  if view.needed <= 0 then return 2 end
  local banked, scare = view.me:getScore(view.state), min(worst.scared, other.scared)
  local lead = banked + view.own.numCarrying + view.mate.numCarrying - (worst.carrying + other.carrying) / 2
  local finish = team.finish + (scare < 10 and team.stalled or 0)

  local futile = team.stalled > STALL or finish > view.movesLeft
  if lead <= 0 or scare > 15 then team.holding = false end
  if futile and scare < 5 and lead >= 1 + view.movesLeft / 40 then team.holding = true end
  if team.holding then return 2 end
  if worst.carrying >= LADEN and finish > theirFinish(view) + RACE_SLACK then return 1 end
  if worst.carrying >= 2 * LADEN and view.needed <= 2 then return 1 end -- the last dots need only one raider
  return team.stalled > 3 * STALL and not worst.guards and banked >= 0 and 1 or 0
end

-- Intruders come first, by their load. The one that was the worst keeps its place unless the other is clearly worse.
local function danger(opponent)
  local kept = opponent == team.worst and 3 or 0
  if opponent.isPacman then return kept + 10 + opponent.carrying end
  return kept - opponent.arrives - (opponent.guards and (opponent.raidedLately and 10 or 40) or 0)
end

-- How long an agent would take to get to an opponent, and be able to eat it.
local function timeToReach(agent, opponent)
  local at = agent:getPosition()
  return max(distance[opponent.at][at] + (agent.isPacman and toBorder[at] + 3 or 0), agent.scaredTimer)
end

-- This agent's mark, if any, and the team-mate's. Marks change hands only for a clear gain.
local function chooseMarks(view)
  local me, worst, other = view.me, team.opponents[1], team.opponents[2]
  if danger(other) > danger(worst) then worst, other = other, worst end
  local guards = guardsWanted(view, worst, other)
  if worst ~= team.worst and guards == 2 and team.onWorst then team.onWorst = (team.onWorst + 2) % 4 end
  team.worst = worst
  if guards == 0 then return nil, nil end

  local idle = not other.isPacman and other.arrives > (other.raidedLately and NEAR_BORDER or 2)
  local bothOnWorst = worst.isPacman and (idle or worst.carrying >= LADEN + 3 * other.carrying)
  local second = guards == 2 and (bothOnWorst and worst or other) or nil
  local function cost(first, rest) return timeToReach(first, worst) + (second and timeToReach(rest, second) or 2 * first.numCarrying) end
  local kept = (second and 4 or 12) * (team.onWorst == me.index and 1 or -1)
  local mine, mates = worst, second
  team.onWorst = me.index
  if cost(view.own, view.mate) - kept > cost(view.mate, view.own) then mine, mates, team.onWorst = second, worst, me.mate end

  -- A scared agent cannot guard, and a lone guard that is on a raid would come too late.
  local function isFit(agent) return agent.scaredTimer < 8 and (guards == 2 or not agent.isPacman) end
  return isFit(view.own) and mine or nil, isFit(view.mate) and mates or nil
end

-- An intruder that this agent has shut into a dead end with no capsule. Eating it is worth more than any race.
local function findTrapped(view)
  if view.own.isPacman or view.own.scaredTimer > 0 then return nil end
  for _, opponent in ipairs(team.opponents) do
    local trapped = opponent.seen and opponent.isPacman and isShutIn(opponent.at, view.here)
    for _, capsule in ipairs(view.me:getCapsulesYouAreDefending(view.state)) do
      trapped = trapped and mouth[capsule] ~= mouth[opponent.at]
    end
    if trapped and distance[view.here][opponent.at] < NEAR_BORDER then return opponent end
  end
end

---------------------------------------------------------------------------------------------------------------------
-- GUARDING
-- An intruder gets safely to a cell if it is nearer to it than every guard is. So a guard's place is judged by races: to
-- each dot, to the cells beside each capsule, and to the border, which a laden intruder must reach to score.

local CAPSULE_LOSS = 8
local DOT_LOSS = 0.5 -- of a dot that has still to be carried home
local CLOSING = 0.08 -- the worth of each step nearer to an intruder
local KILL = 4 -- the worth of each round for which the intruder is dead
local GUARD_DEPTH = 2 -- rounds of minimax against an opponent in sight
local BUSY = 4 -- steps that the team-mate is taken to lose by a mark of its own, or by being on a raid
local MOST_GOALS = 12 -- of each kind, the nearest first

-- How badly a race is lost, from 0 to about 1, by the steps that the guard needs more than the intruder.
local lost = lazy(function(margin)
  if margin <= 0 then return 0.25 * 0.7 ^ -margin end
  return 1 - 0.3 * 0.8 ^ (margin - 1) + 0.005 * margin
end)
local discounted = lazy(function(steps) return 0.94 ^ steps end)

-- threat[intruder][guard]: what the opponent stands to gain when it is its move. `help` has the team-mate's distances.
local function threatOf(view, opponent, help, stepsTo)
  local function near(cells) return nearestFew(cells, distance[opponent.at], MOST_GOALS) end
  local dots, exits = nearestDots(view.me, opponent.at, view.ourFood, MOST_GOALS), near(ourBorder)
  local capsules = near(refuges(view.me:getCapsulesYouAreDefending(view.state), {}))
  local dotLoss = view.classic and 1 or DOT_LOSS
  return lazy(function(at)
    local runner, inside = distance[at], isHome[at]
    local load = inside and not view.classic and opponent.carrying + (view.ourFood:get(at) and 1.5 or 0.5) or 0
    return lazy(function(cell)
      local guard, threat = distance[cell], CLOSING * stepsTo(cell, at)
      for i = 1, #dots do
        local dot = dots[i]
        local ours, theirs = guard[dot], runner[dot]
        if help and help[dot] < ours then ours = help[dot] end
        threat = threat + dotLoss * discounted[theirs] * lost[ours - theirs]
      end
      if #capsules > 0 then
        local margin = bestMargin(capsules, runner, guard)
        if help then margin = min(margin, bestMargin(capsules, runner, guard, help) + 1) end
        threat = threat + CAPSULE_LOSS * lost[margin] * (margin <= 0 and 0.3 or 1)
      end
      if load > 0 then threat = threat + load * lost[bestMargin(exits, runner, guard, help)] end
      return inside and isShutIn(at, cell) and 0.3 * threat - KILL / 2 or threat
    end)
  end)
end

-- The threat summed over some rounds, with the opponent to move and both playing their best.
local function minimax(threat, at, cell, rounds)
  if at == cell then return -KILL * (rounds + 1) end
  if rounds == 0 then return threat[at][cell] end
  local worst = -KILL * rounds
  for i = 0, #neighbours[at] do
    local step = neighbours[at][i] or at
    if step ~= cell then
      local best = minimax(threat, step, cell, rounds - 1)
      for _, reply in ipairs(neighbours[cell]) do
        if best <= worst then break end
        if isHome[reply] then best = min(best, minimax(threat, step, reply, rounds - 1)) end
      end
      worst = max(worst, best)
    end
  end
  return threat[at][cell] + worst
end

-- The next cell of a guard that is in its own half.
local function guard(view, mark, matesMark)
  local here, fromMate = view.here, distance[view.mateAt]
  local delay = (matesMark == mark and 0 or BUSY) + (view.mate.isPacman and BUSY or 0)
  local help = matesMark and lazy(function(cell) return max(fromMate[cell] + delay, view.mate.scaredTimer) end)
  -- The further of two guards with one mark comes at it from its other side.
  local further = matesMark == mark and mark.isPacman and fromMate[mark.at] < distance[here][mark.at]
  local round = further and distancesFrom(view.me, mark.at, { view.mateAt })
  local threat = threatOf(view, mark, help, function(cell, at)
    return round and round[here] < FAR and 2 * min(round[cell], 60) or distance[at][cell]
  end)

  local rounds, values = mark.seen and distance[here][mark.at] < NEAR_BORDER and GUARD_DEPTH or 0, Counter()
  for i = 0, #neighbours[here] do
    local cell = neighbours[here][i] or here
    if isHome[cell] then
      values[cell] = 0.001 * math.random()
      for _, at in ipairs(firstFew(mark.cells, 6)) do values[cell] = values[cell] - mark.chance[at] * minimax(threat, at, cell, rounds) end
    end
  end
  return values:argMax()
end

---------------------------------------------------------------------------------------------------------------------
-- ROUTES
-- The two agents share out all dots but the two that may be left, so that the later of them is home soonest. The routes
-- improve a little on each move, by "ruin and recreate": take some dots out, and put each back where it costs least.
-- A runner is an agent's cell `at`, its `delay`, and `finish`, the time that it needs after its last dot.

local TRIES = 4 -- on each move, and twice as many on the walk to the border
local APART = 14 -- steps that should lie between the agents' first dots, so that one guard cannot stop both
local MOST_DOTS = 60 -- that are shared out, the nearest first

local noTime = lazy(function() return 0 end)

local function routeTime(route, runner)
  local time, at = runner.delay, runner.at
  for _, dot in ipairs(route) do time, at = time + distance[at][dot], dot end
  return time + runner.finish[at]
end

local function teamCost(first, second) return max(first, second) + 0.15 * (first + second) end

-- The cheapest place for a dot in a route, and the time that it adds there.
local function bestPlace(route, runner, dot)
  local from, at, last = distance[dot], runner.at, route[#route] or runner.at
  local place, least = #route + 1, from[last] + runner.finish[dot] - runner.finish[last]
  for i = 1, #route do
    local after = route[i]
    local added = from[at] + from[after] - distance[at][after]
    if added < least then place, least = i, added end
    at = after
  end
  return place, least
end

-- The place of the dot that takes a route longest, and the time that it takes.
local function worstPlace(route, runner)
  local at, place, most = runner.at, nil, -huge
  for i = 1, #route do
    local dot, after = route[i], route[i + 1]
    local saved = distance[at][dot] + (after and distance[dot][after] - distance[at][after] or runner.finish[dot] - runner.finish[at])
    if saved > most then place, most = i, saved end
    at = dot
  end
  return place, most
end

-- Puts all but `keep` of the loose dots into the routes, and then takes out the worst until two are loose. It gives the cost.
local function recreate(routes, runners, loose, keep)
  local times = { routeTime(routes[1], runners[1]), routeTime(routes[2], runners[2]) }
  local function changeCheaper(change1, change2)
    local i = teamCost(times[1] + change1, times[2]) <= teamCost(times[1], times[2] + change2) and 1 or 2
    times[i] = times[i] + (i == 1 and change1 or change2)
    return i
  end
  while #loose > keep do
    local dot = table.remove(loose)
    local place1, added1 = bestPlace(routes[1], runners[1], dot)
    local place2, added2 = bestPlace(routes[2], runners[2], dot)
    local i = changeCheaper(added1, added2)
    table.insert(routes[i], i == 1 and place1 or place2, dot)
  end
  while #loose < 2 and #routes[1] + #routes[2] > 0 do
    local place1, saved1 = worstPlace(routes[1], runners[1])
    local place2, saved2 = worstPlace(routes[2], runners[2])
    local i = changeCheaper(-saved1, -saved2)
    loose[#loose + 1] = table.remove(routes[i], i == 1 and place1 or place2)
  end
  local first1, first2 = routes[1][1], routes[2][1]
  local settingOut = first1 and first2 and isHome[runners[1].at] and isHome[runners[2].at]
  local crowding = settingOut and max(0, APART - distance[first1][first2]) or 0
  return teamCost(times[1], times[2]) + 1.5 * crowding
end

-- New routes without the dots round a centre, and those dots with the loose ones in a random order. At times the agents
-- also swap the ends of their routes, or one walks the end of its own backward.
local function ruin(routes, loose, centre)
  local radius, new, out = math.random(0, 12), { {}, {} }, {}
  local function takeOut(dot) table.insert(out, math.random(#out + 1), dot) end
  for _, dot in ipairs(loose) do takeOut(dot) end
  local twist = math.random(8)
  local swaps = twist >= 6
  local cuts = twist == 8 and { 0, 0 } or { math.random(0, #routes[1]), math.random(0, #routes[2]) }
  local function append(i, route, first, last, by)
    for k = first, last, by do
      if distance[centre][route[k]] > radius then table.insert(new[i], route[k]) else takeOut(route[k]) end
    end
  end
  for i = 1, 2 do
    local j = swaps and 3 - i or i
    append(i, routes[i], 1, cuts[i], 1)
    if twist == i then append(i, routes[i], #routes[i], cuts[i] + 1, -1) else append(i, routes[j], cuts[j] + 1, #routes[j], 1) end
  end
  return new, out
end

-- The last move's routes without the dots that have gone, and the dots that are in neither, the nearest last.
local function updateRoutes(dots, idle)
  local routes, loose, free = { {}, {} }, {}, {}
  for _, dot in ipairs(dots) do free[dot] = true end
  for i, route in ipairs(team.routes) do
    for _, dot in ipairs(route) do
      if free[dot] and i ~= idle then routes[i][#routes[i] + 1], free[dot] = dot, false end
    end
  end
  for i = #dots, 1, -1 do loose[#loose + 1] = free[dots[i]] and dots[i] or nil end
  return routes, loose
end

-- This agent's dots in order, or nil if it has no time for them all. A team-mate that guards is given none.
local function planRoute(view, mateGuards)
  local mine, finish, runners = view.me.index < 2 and 1 or 2, view.classic and noTime or toBorder, {}
  runners[mine] = { at = view.here, delay = 0, finish = finish }
  runners[3 - mine] = { at = view.mateAt, delay = mateGuards and 10 * FAR or 0, finish = finish }
  local dots = nearestDots(view.me, view.own.start.pos, view.food, MOST_DOTS)
  local routes, loose = updateRoutes(dots, mateGuards and 3 - mine)
  local cost = recreate(routes, runners, loose, 2)
  for _ = 1, view.walking and 2 * TRIES or TRIES do
    if #dots <= 2 or budget.used() > view.allowance / 2 then break end
    local tried, out = ruin(routes, loose, dots[math.random(#dots)])
    local triedCost = recreate(tried, runners, out, math.random(0, 2))
    if triedCost <= cost then routes, loose, cost = tried, out, triedCost end
  end
  local time = routeTime(routes[mine], runners[mine])
  team.routes, team.finish = routes, max(time, mateGuards and 0 or routeTime(routes[3 - mine], runners[3 - mine]))
  return time + 2 <= view.movesLeft and routes[mine] or nil
end

---------------------------------------------------------------------------------------------------------------------
-- RAIDING
-- A beam search goes forward a move at a time, and keeps the best tour that ends on each cell. Along each tour the ghosts
-- chase the raider. Since they may do better than chase, each move with no sure way out risks what it carries.
-- A tour has its `cell`, the tour `before` it, its `value` so far, the `weight` of what follows, which falls with time
-- and risk, and for each opponent its cell and the time until which it is harmless.

local HORIZON = 30
local WIDTH = 40 -- tours that are kept
local DISCOUNT = 0.97
local WIN = 20
local DEATH = 3 -- the worth of the time that it takes to walk back
local RISK = 0.004 -- of dying on any move in their half
local CUT_OFF_RISK = 0.02 -- on one with no sure way out
local DOUBTFUL_RISK = 0.1 -- in a dead end that a scared or busy opponent could yet close
local SHUT_IN_RISK = 0.8 -- in one that a guard can close
local SCARED_MOVES = 40
local SCARE_WORTH = 0.15 -- of each move for which the ghosts stay scared
local CAPSULE_WORTH = 2 -- of keeping one for later
local FOLLOW = 20 -- moves of a route that are checked
local SAFE_ENOUGH = 0.93 -- the least chance of living through them

-- margin[raider][ghost]: by how many steps the raider wins its best race to the border or to a capsule.
local function escapeMargins(capsules)
  if team.capsules ~= #capsules then
    local goals = refuges(capsules, theirBorder)
    team.capsules, team.margin = #capsules, lazy(function(cell)
      local near = #goals > 2 * MOST_GOALS and nearestFew(goals, distance[cell], 2 * MOST_GOALS) or goals
      return lazy(function(ghost) return bestMargin(near, distance[cell], distance[ghost]) end)
    end)
  end
  return team.margin
end

-- Each of the nearest dots and capsules gets a bit in a tour's set of those eaten; a number holds 52. A dot is worth more
-- on the agent's route, early in it, and when few are needed, and little if the team-mate will be there first.
local function valuePrizes(view, raid, route, capsules)
  local from, claimed = distance[view.here], team.claims[view.me.mate] or {}
  local prizes = nearestDots(view.me, view.here, view.food, 52 - MOST_CAPSULES)
  for _, capsule in ipairs(nearestFew(capsules, from, MOST_CAPSULES)) do prizes[#prizes + 1], raid.isCapsule[capsule] = capsule, true end
  local scarcity = 1 + (view.classic and 6 or 3) / max(1, view.needed)
  for i, cell in ipairs(prizes) do
    local taken = claimed[cell] and claimed[cell] <= from[cell] + 6
    raid.bit[cell], raid.worth[cell] = 2 ^ (i - 1), scarcity * (taken and 0.1 or route and 0.25 or 1)
    if raid.isCapsule[cell] and mouth[cell] then -- the way to it is no trap
      for _, step in ipairs(view.me:getPath(mouth[cell], cell)) do raid.sheltered[step] = true end
    end
  end
  for i, dot in ipairs(route or {}) do raid.worth[dot] = scarcity * (1 + 0.5 * 0.8 ^ i) end
end

-- What stays the same through one search. The agent is to be home by the deadline.
local function prepareRaid(view, deadline, route)
  local me, from, carrying = view.me, distance[view.here], view.own.numCarrying
  local capsules, first, second = me:getCapsules(view.state), team.opponents[1], team.opponents[2]
  local raid = {
    first = first, second = second, deadline = deadline, classic = view.classic, scared = view.own.scaredTimer, wear = me.wear,
    bit = {}, worth = {}, isCapsule = {}, sheltered = {}, reach = {}, margin = escapeMargins(capsules),
    toFood = distancesFrom(me, route and #route > 0 and route or view.food),
    dotWorth = 1 + 3 / max(1, view.needed + carrying), -- of one that is carried
    capsuleWorth = CAPSULE_WORTH * min(1, view.movesLeft / 100) + (view.guarded and 0 or 3.5),
    lateness = deadline == view.movesLeft and carrying + (view.classic and 0 or 0.5) or 0.5, -- the cost of each late move
    caution = team.holding and 3 or 1,
    ended = { value = -huge }, -- the best tour that ends in a win or a death
    root = {
      cell = view.here, value = 0, rank = 0, weight = 1, carrying = carrying, eaten = 0, needed = view.needed,
      ghost1 = nearestLikely(first, from, 0.3), harmless1 = first.scared,
      ghost2 = nearestLikely(second, from, 0.3), harmless2 = second.scared,
    },
  }
  valuePrizes(view, raid, route, capsules)
  for _, opponent in ipairs(team.opponents) do -- from how far off it gives chase
    local afterMate = view.mate.isPacman and distance[view.mateAt][opponent.at] + 3 < from[opponent.at]
    raid.reach[opponent] = opponent.pursuit < 0.4 and 2 or afterMate and 6 or FAR
  end
  return raid
end

-- One opponent's reply to the raider's step onto a cell at some time. It gives the opponent's new cell, the time until which
-- it is harmless, and the risk to the raider, which is 1 for certain death.
local function reply(raid, cell, time, ghost, harmless, opponent)
  local steps, home = distance[cell][ghost], isHome[cell]
  local deadEnd = not home and mouth[cell] and not raid.sheltered[cell]
  if (steps > 3 or time > 3) and not opponent.guards then -- it is on a raid of its own
    local shut = deadEnd and time > harmless and time < 6 and steps < 8 and isShutIn(cell, ghost)
    return invade[ghost], harmless, shut and DOUBTFUL_RISK or 0
  elseif home and time > raid.scared then -- the raider is a ghost, and safe
    return isHome[ghost] and ghost or chase[cell][ghost], harmless, 0
  elseif not home and time <= harmless then -- the opponent is scared
    if steps == 0 then return opponent.start, 0, 0 end
    local out = deadEnd and time + depth[cell]
    local shut = out and out > harmless and distance[mouth[cell]][opponent.at] <= out
    return steps > 4 and not isHome[ghost] and chase[cell][ghost] or ghost, harmless, shut and DOUBTFUL_RISK or 0
  elseif steps <= 1 then
    return ghost, harmless, 1
  elseif home or isHome[ghost] and steps > 6 then -- one of them is in our half, where a chase is short
    return steps <= 6 and chase[cell][ghost] or ghost, harmless, 0
  end
  local risk = deadEnd and isShutIn(cell, ghost) and SHUT_IN_RISK or raid.margin[cell][ghost] <= 0 and CUT_OFF_RISK or 0
  return steps <= raid.reach[opponent] and chase[cell][ghost] or ghost, harmless, risk
end

-- The tour with one more step, or nil if that step ends it.
local function extend(raid, tour, cell, time)
  local value, weight, carrying, eaten, needed = tour.value, tour.weight * DISCOUNT, tour.carrying, tour.eaten, tour.needed
  local harmless1, harmless2, home, bit = tour.harmless1, tour.harmless2, isHome[cell], raid.bit[cell]
  local late = not home and time + toBorder[cell] >= raid.deadline
  if home then
    carrying = 0
  elseif bit and eaten % (bit + bit) < bit then
    eaten = eaten + bit
    if raid.isCapsule[cell] then
      harmless1, harmless2, value = time + SCARED_MOVES - 1, time + SCARED_MOVES - 1, value - weight * raid.capsuleWorth
    elseif needed > 0 and (raid.classic or not late) then
      value, needed, carrying = value + weight * raid.worth[cell], needed - 1, raid.classic and 0 or carrying + 1
    end
  end

  local ghost1, ghost2, risk1, risk2
  ghost1, harmless1, risk1 = reply(raid, cell, time, tour.ghost1, harmless1, raid.first)
  ghost2, harmless2, risk2 = reply(raid, cell, time, tour.ghost2, harmless2, raid.second)
  local risk, wins, load = risk1 + risk2, raid.classic and needed == 0, carrying * raid.dotWorth
  if wins or risk >= 1 then
    value = value + weight * (wins and WIN or -load - DEATH)
    if value > raid.ended.value then raid.ended = { cell = cell, before = tour, eaten = eaten, value = value, wins = wins } end
    return nil
  end

  if not home then risk = min(0.9, risk * raid.caution + (needed > 0 and RISK or 5 * RISK)) end
  value = value - weight * (risk * (load + (risk >= DOUBTFUL_RISK and DEATH or 1)) + (raid.wear[cell] or 0) + (late and raid.lateness or 0))
  weight = weight * (1 - risk)
  local scare = (harmless1 < harmless2 and harmless1 or harmless2) - time
  return {
    cell = cell, before = tour, value = value, weight = weight, rank = scare > 0 and value + weight * scare * SCARE_WORTH or value,
    carrying = carrying, eaten = eaten, needed = needed, ghost1 = ghost1, ghost2 = ghost2, harmless1 = harmless1, harmless2 = harmless2,
  }
end

-- The best tours that are one step longer. After the first steps, none turns back for nothing or goes far into our half.
local function extendAll(raid, tours, time)
  local best, ranks = {}, Counter()
  for _, tour in ipairs(tours) do
    local here, before = tour.cell, tour.before
    local back = time > 2 and tour.eaten == before.eaten and isHome[here] == isHome[before.cell] and before.cell
    for _, cell in ipairs(neighbours[here]) do
      local retreats = time > 2 and isHome[cell] and toBorder[cell] > toBorder[here] and (toBorder[cell] > 8 or mouth[cell])
      local longer = cell ~= back and not retreats and extend(raid, tour, cell, time)
      if longer and (not best[cell] or longer.rank > best[cell].rank) then best[cell], ranks[cell] = longer, longer.rank end
    end
  end
  local kept = firstFew(ranks:sortedKeys(), WIDTH)
  for i, cell in ipairs(kept) do kept[i] = best[cell] end
  return kept
end

-- A tour's worth at the horizon, less what it may lose on the way home and the walk to its next dot.
local function finalWorth(raid, tour, time)
  local cell = tour.cell
  local function cutsOff(opponent, ghost, harmless) return opponent.guards and time >= harmless and raid.margin[cell][ghost] < 0 end
  local cutOff = cutsOff(raid.first, tour.ghost1, tour.harmless1) or cutsOff(raid.second, tour.ghost2, tour.harmless2)
  local unbanked = tour.carrying * raid.dotWorth * ((cutOff and 0.4 or 0.05) + 0.01 * min(toBorder[cell], 50))
  return tour.rank - tour.weight * (unbanked + (tour.needed > 0 and 0.06 * min(raid.toFood[cell], 999) or 0))
end

-- The cells of the best tour, and the time at which it takes each of its dots.
local function search(view, raid)
  local root, from = raid.root, distance[view.here]
  local tours, time = extendAll(raid, { root }, 1), 1
  if min(from[root.ghost1], from[root.ghost2]) <= 3 then tours[#tours + 1] = extend(raid, root, view.here, 1) end -- it may wait
  local horizon = min(HORIZON, view.movesLeft, max(raid.deadline, toBorder[view.here] + 10))
  while #tours > 0 and time < horizon and budget.used() < view.allowance do
    time = time + 1
    tours = extendAll(raid, tours, time)
  end
  local best, bestWorth = raid.ended, raid.ended.value
  for _, tour in ipairs(tours) do
    local worth = finalWorth(raid, tour, time)
    if worth > bestWorth then best, bestWorth = tour, worth end
  end
  local steps, cells, claims = {}, {}, {}
  while best.before do
    table.insert(steps, 1, best)
    best = best.before
  end
  for i, tour in ipairs(steps) do
    cells[i] = tour.cell
    if tour.eaten ~= tour.before.eaten then claims[tour.cell] = i end
  end
  return cells, claims
end

-- The first step of the agent's route, if the search's ghosts would let it follow that route.
local function followRoute(view, raid, route)
  local tour, goal, first = raid.root, 1, nil
  for time = 1, FOLLOW do
    if route[goal] == tour.cell then goal = goal + 1 end
    local target = route[goal] or not isHome[tour.cell] and view.me:getNearest(tour.cell, ourBorder)
    if not target then break end
    local steps, best = distance[target], nil
    for _, cell in ipairs(neighbours[tour.cell]) do
      local longer = steps[cell] < steps[tour.cell] and extend(raid, tour, cell, time)
      if longer and (not best or longer.rank > best.rank) then best = longer end
    end
    if raid.ended.wins then return first or raid.ended.cell end
    if not best or best.weight < SAFE_ENOUGH * (DISCOUNT * (1 - (best.needed > 0 and RISK or 5 * RISK))) ^ time then return nil end
    tour, first = best, first or best.cell
  end
  return first
end

---------------------------------------------------------------------------------------------------------------------
-- CHOOSING

-- A raider that keeps being turned back pays more and more for the cells that it has been on, and so tries another way in.
local function wearCell(view)
  local me = view.me
  if view.needed ~= me.needed then me.needed, me.wear = view.needed, {} end
  local worn = me.wear[view.here]
  me.wear[view.here] = worn and min(1 + view.own.numCarrying / 4, 1.3 * worn + 0.02 * (1 + math.random())) or 0
end

local function stepTo(view, goal, avoid)
  local action = goal and view.me:getFirstStep(view.here, goal, avoid)
  return action and Actions.getSuccessor(view.here, action)
end

-- One guard can stop two raiders that keep together. So after a while one of them walks to a gap that is far from the other.
local function detour(view)
  local me = view.me
  if me.gap and (me.gap == view.here or team.clock > team.nextDetour - 10) then me.gap, team.nextDetour = nil, team.clock + 10 end
  if not me.gap and team.stalled > 14 and distance[view.here][view.mateAt] < 8 and team.clock > team.nextDetour then
    local walk, onward, worth = distancesFrom(me, view.here, theirBorder), distancesFrom(me, view.food, ourBorder), Counter()
    for _, gap in ipairs(theirBorder) do
      local ours = invade[gap]
      if walk[ours] < 30 then
        worth[ours] = min(distance[view.mateAt][ours], 16) - 0.2 * walk[ours] - 0.3 * min(onward[gap], 30) + 3 * math.random()
      end
    end
    me.gap, team.nextDetour = worth:argMax(), team.clock + 40
  end
  return stepTo(view, me.gap, theirBorder)
end

-- For how many moves a searched tour is followed before the agent searches again: longer when no ghost is near.
local function planLife(view)
  local from, clear = distance[view.here], FAR
  for _, opponent in ipairs(team.opponents) do clear = min(clear, max(opponent.scared, from[nearestLikely(opponent, from, 0.1)])) end
  return clear > 10 and 4 or clear > 5 and 2 or 1
end

-- A raider's next cell, and what it is doing. It gives nothing if the agent is at home and had better guard.
local function raidStep(view, mark, deadline, route, plan)
  local me = view.me
  wearCell(view)
  local raid = prepareRaid(view, deadline, route)
  if route and team.clock >= me.retry then
    local step = followRoute(view, raid, route)
    if step then
      team.claims[me.index] = nil
      return step, "follows its route"
    end
    me.retry = team.clock + (team.stalled > 10 and 8 or 1)
  end
  if not (plan and plan.mark == mark and plan.cells[plan.done] == view.here and plan.done < min(#plan.cells, planLife(view))) then
    local cells, claims = search(view, raid)
    plan, team.claims[me.index] = { cells = cells, done = 0, mark = mark }, claims
    if (mark or route and #route == 0) and isHome[view.here] and not next(claims) then return nil end
  end
  me.plan, plan.done = plan, plan.done + 1
  return plan.cells[plan.done] or view.here, "searches"
end

-- The cell to step to, and what the agent is doing.
local function chooseCell(view)
  local me, home, plan = view.me, isHome[view.here], view.me.plan
  me.plan, view.walking = nil, home and toBorder[view.here] > NEAR_BORDER
  local mark, matesMark = chooseMarks(view)
  local trapped = findTrapped(view)
  if trapped then return stepTo(view, trapped.at), "closes a dead end" end

  -- A guard may still raid, if it can be back before its mark arrives.
  local deadline = mark and min(view.movesLeft, mark.arrives - 2) or view.movesLeft
  if mark and home and deadline < (me:getNearestDistance(view.here, view.food) or FAR) + 2 then
    team.claims[me.index] = nil
    return guard(view, mark, matesMark), "guards"
  end

  local route = not mark and planRoute(view, matesMark)
  local spare = route and #route == 0 and view.own.numCarrying == 0 and view.needed > 0
  if spare and (view.guarded or view.own.scaredTimer > 8) then route = nil end -- it can at least draw a guard off
  if view.walking then return stepTo(view, route and route[1] or me:getNearest(view.here, theirBorder)), "walks out" end
  local step = home and view.guarded and not mark and not matesMark and detour(view)
  if step then return step, "makes for another gap" end

  local cell, doing = raidStep(view, mark, deadline, route, plan)
  if cell then return cell, doing end
  return guard(view, mark or team.worst, matesMark), "guards"
end

-- A last check by the game's own rules, which outweighs any plan: an action's worth if it wins, eats an intruder, or lets
-- an opponent whose cell is known eat this agent.
local function outcome(view, action)
  local me, cell, state = view.me, Actions.getSuccessor(view.here, action), view.state
  for _, opponent in ipairs(team.opponents) do
    if opponent.seen then state = state:withAgent(opponent.index, { position = opponent.at }) end
  end
  local after, worth = state:generateSuccessor(me.index, action), 0
  if after:isOver() then return WIN end
  if after:getAgentPosition(me.index) ~= cell then return -WIN end
  for _, opponent in ipairs(team.opponents) do
    local at = opponent.seen and after:getAgentPosition(opponent.index)
    if at and at ~= opponent.at and opponent.isPacman then worth = KILL end
    if at and distance[cell][at] == 1 then
      local met = after:generateSuccessor(opponent.index, me:getFirstStep(at, cell))
      local scores = view.classic and view.food:get(cell) -- a dot that is never dropped may be worth a life
      if met:getAgentPosition(me.index) ~= cell and not scores then return -WIN end
    end
  end
  return worth
end

function chooseAction(me, state)
  local view = survey(me, state)
  local cell, doing = chooseCell(view)
  if me.options.debug then print(doing, cell) end
  local values = Counter()
  for _, action in ipairs(state:getLegalActions(me.index)) do
    values[action] = outcome(view, action) + (Actions.getSuccessor(view.here, action) == cell and 1 or 0)
  end
  return values:argMax()
end
