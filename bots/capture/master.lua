-- The top of the ladder. It plays for a lead, and then holds it. On each move an agent:
--   1. TRACKING: works out where the opponents are likely to be;
--   2. ROLES: decides whether it must mark an opponent, and how soon;
--   3. GUARDING: if now, takes the step that wins the most races to the dots, the capsules and the way out;
--   4. RAIDING: if not, searches for the best tour of dots with the ghosts in pursuit, and is back in time.
-- Values are in dots, and times in an agent's own moves.

local SHARE = 0.08 -- of a move's budget, after which no search goes deeper
local FAR = 999 -- the distance between cells that no path joins

local huge, max, min = math.huge, math.max, math.min

-- A table that works each entry out when it is first read.
local function lazy(compute)
  return setmetatable({}, { __index = function(known, key)
    local value = compute(key)
    known[key] = value
    return value
  end })
end

---------------------------------------------------------------------------------------------------------------------
-- THE MAZE, which both agents share

local distance -- distance[a][b]
local neighbours, isHome, toBorder
local ourBorder, theirBorder -- the cells from which one step crosses over
local mouth, depth -- of a cell in a dead end: the open cell that it hangs from, and how far off that is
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

local function studyMaze(me, state)
  local walls = state:getWalls()
  local cells, both = walls:asList(false), {}
  distance = lazy(function(cell) return distancesFrom(me, cell) end)
  neighbours, isHome, ourBorder, theirBorder = {}, {}, {}, {}
  for _, cell in ipairs(cells) do
    neighbours[cell], isHome[cell] = Actions.getLegalNeighbors(cell, walls), state:isRed(cell) == me.red
    table.remove(neighbours[cell]) -- the cell itself
    for _, other in ipairs(neighbours[cell]) do
      if state:isRed(other) ~= state:isRed(cell) then
        table.insert(isHome[cell] and ourBorder or theirBorder, cell)
        both[#both + 1] = cell
      end
    end
  end
  toBorder = distancesFrom(me, both)
  findDeadEnds(cells)
end

-- Whether a ghost, which moves next, can shut a Pac-Man into a dead end.
local function isShutIn(cell, ghost)
  local door = mouth[cell]
  if not door then return false end
  if mouth[ghost] == door and distance[cell][ghost] == depth[ghost] - depth[cell] then return false end -- it is deeper in
  return distance[door][ghost] <= depth[cell] + 1 or mouth[ghost] == door and depth[ghost] <= depth[cell] + 1
end

function registerInitialState(me, state)
  me.mate, me.visits = (me.index + 2) % 4, {}
  if me.index >= 2 then return end
  studyMaze(me, state)
  team = { opponents = {}, claims = {}, routes = { {}, {} }, clock = 0, stalled = 0 }
  for i, index in ipairs(me:getOpponents(state)) do
    local start = state:getInitialAgentPosition(index)
    team.opponents[i] = { index = index, start = start, at = start, cells = { start }, chance = { [start] = 1 }, due = toBorder[start], pursuit = 0.7 }
  end
end

---------------------------------------------------------------------------------------------------------------------
-- TRACKING
-- getBelief knows exactly which cells are possible, but supposes that an opponent wanders. This filter keeps its cells,
-- and weighs them for an opponent that walks with a purpose.

local PURPOSE = 5 -- how much likelier a step toward a goal is than any other

local OVERDUE = 6 -- moves after it could have crossed, at which an opponent is taken for a guard

local function goalsOf(view, opponent)
  if opponent.isPacman then return view.toOurFood, opponent.carrying > 0 and toBorder end
  if not opponent.guards then return view.toOurFood end
  return view.toOurRaiders or toBorder
end

local function predict(view, opponent)
  local first, second = goalsOf(view, opponent)
  local after, weights = {}, {}
  for _, cell in ipairs(opponent.cells) do
    local steps, stay = neighbours[cell], opponent.guards and 4 or 1
    local total = stay
    for i, step in ipairs(steps) do
      weights[i] = (first[step] < first[cell] and PURPOSE or 1) + (second and second[step] < second[cell] and PURPOSE or 0)
      if toBorder[cell] > 12 and toBorder[step] < toBorder[cell] and not opponent.isPacman and not opponent.guards then weights[i] = 8 * PURPOSE end
      total = total + weights[i]
    end
    local share = opponent.chance[cell] / total
    after[cell] = (after[cell] or 0) + share * stay
    for i, step in ipairs(steps) do after[step] = (after[step] or 0) + share * weights[i] end
  end
  return after
end

-- The nearest cell, by some distances, at which the opponent's chance of being so near reaches a level.
local function nearestLikely(opponent, distances, level)
  local mass, likeliest, steps = {}, {}, FAR
  for _, cell in ipairs(opponent.cells) do
    local d, chance = distances[cell], opponent.chance[cell]
    mass[d], steps = (mass[d] or 0) + chance, min(steps, d)
    if not likeliest[d] or chance > opponent.chance[likeliest[d]] then likeliest[d] = cell end
  end
  while level > (mass[steps] or 0) do level, steps = level - (mass[steps] or 0), steps + 1 end
  return likeliest[steps]
end

local function track(view, opponent)
  local me, agent = view.me, view.state:getAgentState(opponent.index)
  local hasMoved = opponent.index == (me.index + 3) % 4
  local prior = hasMoved and not agent:getPosition() and predict(view, opponent) or opponent.chance
  local cells, chance, total = me:getBelief(opponent.index):keys(), {}, 0
  for _, cell in ipairs(cells) do
    chance[cell] = (prior[cell] or 0) + 1e-6
    total = total + chance[cell]
  end
  for _, cell in ipairs(cells) do chance[cell] = chance[cell] / total end
  table.sort(cells, function(a, b) return chance[a] > chance[b] end)
  local gap = view.toOurRaiders and view.toOurRaiders[opponent.at] or FAR
  if hasMoved and opponent.seen and #cells == 1 and gap <= 5 and not agent.isPacman and agent.scaredTimer == 0 then
    opponent.pursuit = 0.7 * opponent.pursuit + (view.toOurRaiders[cells[1]] < gap and 0.3 or 0)
  end
  opponent.cells, opponent.chance, opponent.at, opponent.seen = cells, chance, cells[1], #cells == 1
  if opponent.isPacman and not agent.isPacman then
    opponent.due = team.clock + (toBorder[opponent.at] > 3 and toBorder[opponent.at] or -OVERDUE)
  end
  opponent.guards = not agent.isPacman and team.clock >= opponent.due + OVERDUE
  opponent.raided = (opponent.raided or agent.isPacman) and team.clock < opponent.due + 25 or agent.isPacman
  opponent.isPacman, opponent.carrying, opponent.scared = agent.isPacman, agent.numCarrying, agent.scaredTimer
  opponent.arrives = agent.isPacman and 0 or toBorder[nearestLikely(opponent, toBorder, 0.2)] + 1
end

-- What an agent knows on one move.
local function survey(me, state)
  local own, mate = state:getAgentState(me.index), state:getAgentState(me.mate)
  local view = {
    me = me, state = state, own = own, mate = mate, here = own:getPosition(), mateAt = mate:getPosition(),
    movesLeft = math.ceil(state:getMovesLeft() / 4), lead = me:getScore(state), classic = state:isClassic(),
    ourFood = me:getFoodYouAreDefending(state), allowance = SHARE * budget.left(),
  }
  view.food = me:getFood(state)
  local dots = view.food:count()
  team.clock = team.clock + 0.5
  if dots ~= team.dots then team.dots, team.stalled = dots, 0 end
  if min(toBorder[view.here], toBorder[view.mateAt]) < 8 or own.isPacman or mate.isPacman then team.stalled = team.stalled + 0.5 end
  view.toOurFood = distancesFrom(me, view.ourFood)
  local raiders = {}
  if own.isPacman then raiders[1] = view.here end
  if mate.isPacman then raiders[#raiders + 1] = view.mateAt end
  view.toOurRaiders = #raiders > 0 and distancesFrom(me, raiders)
  for _, opponent in ipairs(team.opponents) do track(view, opponent) end
  return view
end

---------------------------------------------------------------------------------------------------------------------
-- ROUTES
-- The two agents share out all dots but the two that may be left, so that the later of them is home soonest. The routes
-- improve a little on each move, by taking some dots out and putting each back where it costs least.

local TRIES = 4 -- on each move
local LONGEST_ROUTE = 80 -- dots that are shared out, the nearest first

local function nearestFew(cells, from, count)
  table.sort(cells, function(a, b) return from[a] < from[b] end)
  for i = #cells, count + 1, -1 do cells[i] = nil end
  return cells
end

local function routeTime(route, runner)
  local time, at = runner.delay, runner.at
  for _, dot in ipairs(route) do time, at = time + distance[at][dot], dot end
  return time + runner.finish[at]
end

local function teamCost(first, second) return max(first, second) + 0.4 * (first + second) end

-- The cheapest place for a dot in a route, and the time that it adds there.
local function bestPlace(route, runner, dot)
  local from, at = distance[dot], runner.at
  local place, least = #route + 1, from[route[#route] or at] + runner.finish[dot] - runner.finish[route[#route] or at]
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
  local at, place, most = runner.at, nil, -FAR
  for i = 1, #route do
    local dot, after = route[i], route[i + 1]
    local saved = distance[at][dot] + (after and distance[dot][after] - distance[at][after] or runner.finish[dot] - runner.finish[at])
    if saved > most then place, most = i, saved end
    at = dot
  end
  return place, most
end

-- Puts all but the last few of some dots into the routes, and takes out the worst until two are left over. It gives the
-- routes' cost, and those two.
local function insertAll(routes, runners, dots, spare)
  local times = { routeTime(routes[1], runners[1]), routeTime(routes[2], runners[2]) }
  local function cheaper(change1, change2)
    local i = teamCost(times[1] + change1, times[2]) <= teamCost(times[1], times[2] + change2) and 1 or 2
    times[i] = times[i] + (i == 1 and change1 or change2)
    return i
  end
  while #dots > spare do
    local dot = table.remove(dots)
    local place1, added1 = bestPlace(routes[1], runners[1], dot)
    local place2, added2 = bestPlace(routes[2], runners[2], dot)
    local i = cheaper(added1, added2)
    table.insert(routes[i], i == 1 and place1 or place2, dot)
  end
  while #dots < 2 and #routes[1] + #routes[2] > 0 do
    local place1, saved1 = worstPlace(routes[1], runners[1])
    local place2, saved2 = worstPlace(routes[2], runners[2])
    local i = cheaper(-saved1, -saved2)
    dots[#dots + 1] = table.remove(routes[i], i == 1 and place1 or place2)
  end
  return teamCost(times[1], times[2]), dots
end

local function copyRoutes(routes, keeps, dropped)
  local copies = { {}, {} }
  for i, route in ipairs(routes) do
    for _, dot in ipairs(route) do table.insert(keeps(dot) and copies[i] or dropped, dot) end
  end
  return copies
end

-- New routes without the dots round one drawn at random, and those dots in a random order.
local function ruin(routes, skipped)
  local route = routes[#routes[1] > 0 and (#routes[2] == 0 or math.random(2) == 1) and 1 or 2]
  local from, radius, loose = distance[route[math.random(#route)]], math.random(0, 12), { unpack(skipped) }
  routes = copyRoutes(routes, function(dot) return from[dot] > radius end, loose)
  local twist = math.random(8)
  if twist <= 2 then
    route = routes[twist]
    local a = math.random(#route + 1)
    for i = 0, (#route - a - 1) / 2 do route[a + i], route[#route - i] = route[#route - i], route[a + i] end
  elseif twist <= 5 then
    local a, b = routes[1], routes[2]
    local i, j = twist == 3 and 0 or math.random(0, #a), twist == 3 and 0 or math.random(0, #b)
    routes = { { unpack(a, 1, i) }, { unpack(b, 1, j) } }
    for k = j + 1, #b do table.insert(routes[1], b[k]) end
    for k = i + 1, #a do table.insert(routes[2], a[k]) end
  end
  for i = #loose, 2, -1 do
    local j = math.random(i)
    loose[i], loose[j] = loose[j], loose[i]
  end
  return routes, loose
end

local nowhere = lazy(function() return 0 end)

-- This agent's dots in order, and the time at which the team would have won. A guard is given none.
local function planRoutes(view, mateGuards)
  local me, finish = view.me, view.classic and nowhere or toBorder
  local slot, runners = me.index < 2 and 1 or 2, {}
  runners[slot] = { at = view.here, delay = 0, finish = finish }
  runners[3 - slot] = { at = view.mateAt, delay = mateGuards and 10 * FAR or 0, finish = finish }
  local dots, loose, unplaced = nearestFew(view.food:asList(), toBorder, LONGEST_ROUTE), {}, {}
  for _, dot in ipairs(dots) do unplaced[dot] = distance[view.here][dot] < FAR end
  local routes = copyRoutes(team.routes, function(dot) return unplaced[dot] end, {})
  if mateGuards then routes[3 - slot] = {} end
  for _, route in ipairs(routes) do
    for _, dot in ipairs(route) do unplaced[dot] = nil end
  end
  for i = #dots, 1, -1 do loose[#loose + 1] = unplaced[dots[i]] and dots[i] or nil end
  local spare = 2
  local cost, skipped = insertAll(routes, runners, loose, spare)
  local early = toBorder[view.here] > 12 and isHome[view.here]
  for _ = 1, #routes[1] + #routes[2] > 0 and TRIES * (early and 2 or 1) or 0 do
    if budget.used() > view.allowance / 2 then break end
    local tried, dropped = ruin(routes, skipped)
    local triedCost, left = insertAll(tried, runners, dropped, math.random(0, 2))
    if triedCost < cost then routes, cost, skipped = tried, triedCost, left end
    if #routes[1] + #routes[2] == 0 then break end
  end
  team.routes = routes
  team.finish = max(routeTime(routes[slot], runners[slot]), mateGuards and 0 or routeTime(routes[3 - slot], runners[3 - slot]))
  return routes[slot], routes[3 - slot]
end

---------------------------------------------------------------------------------------------------------------------
-- ROLES

local STALL = 20 -- moves without a dot, after which a lead is worth more than the race
local PACE = 4 -- moves that an opponent is taken to need for each dot
local RACE_SLACK = 30
local HOLD = 1

local function danger(opponent)
  if opponent.isPacman then return 10 + opponent.carrying end
  return -opponent.arrives - (opponent.guards and (opponent.raided and 10 or 40) or 0)
end

-- When the opponents would have won, if nobody hindered them.
local function theirFinish(view)
  local work, raiders = (view.ourFood:count() - 2) * PACE, 0
  for _, opponent in ipairs(team.opponents) do
    if not opponent.guards then work, raiders = work + opponent.arrives + (view.classic and 0 or 10), raiders + 1 end
  end
  return raiders > 0 and work / raiders or FAR
end

local function guardsWanted(view, worst, other)
  local lead = view.lead + view.own.numCarrying + view.mate.numCarrying - (worst.carrying + other.carrying) / 2
  if view.food:count() <= 2 then return 2 end
  local scare, theirs = min(worst.scared, other.scared), theirFinish(view)
  local ours = (team.finish or 0) + (scare < 10 and team.stalled or 0)
  if team.guarding then ours = ours / 2 + RACE_SLACK end
  local losing = ours > theirs + RACE_SLACK
  if lead <= 0 or team.holding and scare > 15 then team.holding = false end
  if lead >= HOLD + view.movesLeft / 40 and scare < 5 and (team.stalled > STALL or ours > view.movesLeft or losing and lead > 8) then team.holding = true end
  if team.holding then return 2 end
  team.guarding = worst.carrying >= 5 and losing or team.stalled > 60 and not worst.guards and view.lead >= 0
  return team.guarding and 1 or 0
end

-- How long an agent would take to get on top of an opponent.
local function slowness(agent, opponent)
  local at = agent:getPosition()
  return max(distance[opponent.at][at] + (agent.isPacman and toBorder[at] + 3 or 0), agent.scaredTimer)
end

-- The opponent that this agent is to mark, if any, and the team-mate's. Marks change hands only for a clear gain.
local function chooseMarks(view)
  local me, worst, other = view.me, team.opponents[1], team.opponents[2]
  me.mark = nil
  if danger(other) + (team.worst == other and 3 or 0) > danger(worst) + (team.worst == worst and 3 or 0) then worst, other = other, worst end
  local guards = guardsWanted(view, worst, other)
  if worst ~= team.worst and guards == 2 and team.first then team.first = (team.first + 2) % 4 end
  team.worst = worst
  if guards == 0 then return nil, nil end
  local second = guards == 2 and other or nil
  local idle = not other.isPacman and (other.arrives > 12 or not other.raided and other.arrives > 2)
  if second and worst.isPacman and (idle or worst.carrying >= 5 + 3 * other.carrying) then
    second = worst
  end
  local function cost(first, rest)
    return slowness(first, worst) + (second and slowness(rest, second) or 2 * first.numCarrying)
  end
  local kept = second and 4 or 12
  if team.first ~= me.index then kept = -kept end
  local mine, mates = worst, second
  team.first = me.index
  if cost(view.own, view.mate) - kept > cost(view.mate, view.own) then mine, mates, team.first = second, worst, me.mate end
  -- A scared agent cannot guard, and one that is far into a raid would come too late.
  local function fit(agent) return agent.scaredTimer < 8 and (team.holding or not agent.isPacman or guards == 2) end
  mine, mates = fit(view.own) and mine or nil, fit(view.mate) and mates or nil
  me.mark = mine
  return mine, mates
end

---------------------------------------------------------------------------------------------------------------------
-- GUARDING
-- An intruder gets safely to a cell if it is nearer to it than every guard is. So a guard's place is judged by races: to
-- each dot, to the cells beside each capsule, and to the border, which a laden intruder must reach to score.

local CAPSULE_LOSS = 8
local DOT_LOSS = 0.5
local CLOSING = 0.08 -- the worth of each step nearer to an intruder
local GUARD_DEPTH = 2 -- rounds of minimax against an opponent in sight

-- How badly a race is lost, by the steps that the guard needs more than the intruder.
local lost = lazy(function(margin)
  if margin <= 0 then return 0.25 * 0.7 ^ -margin end
  return 1 - 0.3 * 0.8 ^ (margin - 1) + 0.005 * margin
end)
local nearness = lazy(function(steps) return 0.94 ^ steps end)

local function doorsOf(capsules)
  local doors = {}
  for _, capsule in ipairs(capsules) do
    for _, cell in ipairs(neighbours[capsule]) do doors[#doors + 1] = cell end
  end
  return doors
end

local function worstMargin(doors, from, guard, cover)
  local worst = -FAR
  for i = 1, #doors do
    local door = doors[i]
    local steps = guard[door]
    if cover and cover[door] < steps then steps = cover[door] end
    if steps - from[door] > worst then worst = steps - from[door] end
  end
  return worst
end

-- margin[intruder][guard]: the race to the capsules. A guard may be nearer to each of them and still lose, if the
-- intruder's ways to them part later than its own.
local function capsuleRace(capsules)
  if team.ourCapsules == #capsules then return team.capsuleMargin end
  local doors, margin = doorsOf(capsules), nil
  local total = lazy(function(cell)
    local sum = 0
    for _, capsule in ipairs(capsules) do sum = sum + distance[capsule][cell] end
    return sum
  end)
  margin = lazy(function(at)
    return lazy(function(cell)
      local now = worstMargin(doors, distance[at], distance[cell])
      if now > 0 or now < -6 or #capsules < 2 or #capsules > 3 or toBorder[at] > 8 and not isHome[at] then return now end
      local worst = now
      for _, step in ipairs(neighbours[at]) do
        if total[step] < total[at] and step ~= cell then
          local best = worstMargin(doors, distance[step], distance[cell]) <= worst and margin[step][cell] or FAR
          for _, reply in ipairs(neighbours[cell]) do
            if best <= worst then break end
            if isHome[reply] and worstMargin(doors, distance[step], distance[reply]) < min(best, 2) then
              best = min(best, reply == step and -FAR or margin[step][reply])
            end
          end
          worst = max(worst, min(best, 2))
        end
      end
      return worst
    end)
  end)
  team.ourCapsules, team.capsuleMargin = #capsules, margin
  return margin
end

local BUFFER = 0.3
-- threat[intruder][guard]: what the opponent stands to gain when it is its move.
local function threatOf(view, opponent, mate, approach)
  local dots = nearestFew(view.ourFood:asList(), distance[opponent.at], 12)
  local capsules = view.me:getCapsulesYouAreDefending(view.state)
  local dotLoss, toCapsules, doors = view.classic and 2 * DOT_LOSS or DOT_LOSS, capsuleRace(capsules), doorsOf(capsules)
  local cover = mate and lazy(function(cell) return max(distance[mate.at][cell] + mate.delay, mate.scared) end)
  return lazy(function(at)
    local from, inside = distance[at], isHome[at]
    local load = inside and not view.classic and opponent.carrying + 0.5 + (view.ourFood:get(at) and 1 or 0) or 0
    return lazy(function(cell)
      local guard, threat = distance[cell], 0
      for i = 1, #dots do
        local dot = dots[i]
        local ours, theirs = guard[dot], from[dot]
        if cover and cover[dot] < ours then ours = cover[dot] end
        threat = threat + nearness[theirs] * lost[ours - theirs]
      end
      threat = dotLoss * threat + CLOSING * approach(cell, at)
      if #capsules > 0 then
        local margin = toCapsules[at][cell]
        if cover and margin > -3 then margin = min(margin, worstMargin(doors, from, guard, cover) + 1 + mate.delay / 4) end
        margin = math.floor(margin)
        threat = threat + CAPSULE_LOSS * lost[margin] * (margin <= 0 and BUFFER or 1)
      end
      if load > 0 then threat = threat + load * lost[worstMargin(ourBorder, from, guard, cover)] end
      if inside and isShutIn(at, cell) then threat = threat * 0.3 - 2 end
      return threat
    end)
  end)
end

-- The threat summed over some rounds, with the opponent to move and both playing their best.
local function minimax(threat, at, cell, rounds)
  if at == cell then return -4 * (rounds + 1) end
  if rounds == 0 then return threat[at][cell] end
  local worst = -huge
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
  return threat[at][cell] + max(worst, -4 * rounds)
end

local SPLIT = 4 -- steps that a team-mate with a mark of its own is taken to lose

local function guard(view, opponent, matesMark)
  local me, mate = view.me, distance[view.mateAt]
  local help = matesMark and {
    at = view.mateAt, scared = view.mate.scaredTimer, delay = (matesMark == opponent and 0 or SPLIT) + (view.mate.isPacman and SPLIT or 0),
  }
  -- The second of two guards comes at the intruder from its other side.
  local round = matesMark == opponent and opponent.isPacman and mate[opponent.at] < distance[view.here][opponent.at]
    and mate[opponent.at] > 0 and distancesFrom(me, opponent.at, { view.mateAt })
  if round and round[view.here] == FAR then round = nil end
  local threat = threatOf(view, opponent, help, function(cell, at) return round and 2 * min(round[cell], 60) or distance[at][cell] end)
  local rounds = opponent.seen and distance[view.here][opponent.at] < 12 and GUARD_DEPTH or 0
  local values = Counter()
  for i = 0, #neighbours[view.here] do
    local cell = neighbours[view.here][i] or view.here
    if isHome[cell] then
      values[cell] = 0.001 * math.random()
      for rank = 1, min(#opponent.cells, 6) do
        local at = opponent.cells[rank]
        if rank > 1 and (opponent.chance[at] < 0.02 or budget.used() > view.allowance) then break end
        values[cell] = values[cell] - opponent.chance[at] * minimax(threat, at, cell, rounds)
      end
    end
  end
  return values
end

---------------------------------------------------------------------------------------------------------------------
-- RAIDING
-- The search goes forward a move at a time, and keeps the best tour that ends on each cell. Along each tour the ghosts
-- chase the raider. Since they may do better than chase, each move with no sure way out risks what it carries.

local HORIZON = 30
local WIDTH = 40 -- tours kept, about
local DISCOUNT = 0.97
local DEATH = 3 -- the worth of the time that it takes to walk back
local STUCK = 1
local RISK = 0.004 -- of dying on a move with a sure way out
local CUT_OFF_RISK = 0.02 -- and on one without
local SCARE_WORTH = 0.15 -- of each move for which the ghosts stay scared
local CAPSULE_COST = 2 -- the worth of keeping one for later
local WIN = 20
local SCARED_MOVES = 40

-- chase[raider][ghost]: the ghost's next cell. It stays in its own half once it is there.
local chase = lazy(function(target)
  local steps = distance[target]
  return lazy(function(ghost)
    for _, step in ipairs(neighbours[ghost]) do
      if steps[step] < steps[ghost] and (isHome[ghost] or not isHome[step]) then return step end
    end
    return ghost
  end)
end)

-- The next cell of an opponent that is bound for our half.
local invade = lazy(function(ghost)
  for _, step in ipairs(neighbours[ghost]) do
    if not isHome[ghost] and (toBorder[step] < toBorder[ghost] or isHome[step]) then return step end
  end
  return ghost
end)

-- spare[raider][ghost]: by how many steps the raider wins its best race to safety, over the border or on a capsule.
local function spareSteps(capsules)
  if team.capsules ~= #capsules then
    local doors = doorsOf(capsules)
    for _, cell in ipairs(theirBorder) do doors[#doors + 1] = cell end
    team.capsules, team.spare = #capsules, lazy(function(cell)
      return lazy(function(ghost) return worstMargin(doors, distance[cell], distance[ghost]) end)
    end)
  end
  return team.spare
end

-- What stays the same through one search. Each of the nearest dots and capsules has a bit in a tour's set of those eaten.
local function prepareRaid(view, deadline, route)
  local me, from = view.me, distance[view.here]
  local food, capsules = me:getFood(view.state), me:getCapsules(view.state)
  local raid = {
    deadline = deadline, bit = {}, worth = {}, isCapsule = {}, sheltered = {}, spare = spareSteps(capsules),
    scared = view.own.scaredTimer, classic = view.classic, visits = me.visits, needed = food:count() - 2,
  }
  local prizes, claimed = food:asList(), team.claims[me.mate] or {}
  for _, capsule in ipairs(capsules) do
    prizes[#prizes + 1], raid.isCapsule[capsule] = capsule, true
    if mouth[capsule] then -- the way to it is no trap while it lasts
      for _, cell in ipairs(me:getPath(mouth[capsule], capsule)) do raid.sheltered[cell] = capsule end
    end
  end
  for i, cell in ipairs(nearestFew(prizes, from, 52)) do
    local taken = claimed[cell] and claimed[cell] <= from[cell] + 6
    raid.bit[cell], raid.worth[cell] = 2 ^ (i - 1), taken and 0.1 or route and 0.6 or 1
  end
  for i, dot in ipairs(route or {}) do raid.worth[dot] = 1 + 0.5 * 0.8 ^ i end
  for dot, worth in pairs(raid.worth) do raid.worth[dot] = worth * (1 + (view.classic and 6 or 3) / max(1, raid.needed)) end
  raid.dotWorth = 1 + 3 / max(1, raid.needed + view.own.numCarrying)
  raid.toFood = distancesFrom(me, route and #route > 0 and route or food)
  local a, b = team.opponents[1], team.opponents[2]
  raid.first, raid.second, raid.caution, raid.toOurFood = a, b, team.holding and 3 or 1, view.toOurFood
  raid.scareWorth, raid.capsuleCost = SCARE_WORTH, CAPSULE_COST * min(1, view.movesLeft / 100) + ((a.guards or b.guards) and 0 or 3.5)
  raid.urgency = deadline == view.movesLeft and view.own.numCarrying + (view.classic and 0 or 0.5) or 0.5
  raid.ended, raid.reach = { value = -huge }, {}
  for _, opponent in ipairs(team.opponents) do
    local busy = view.mate.isPacman and distance[view.mateAt][opponent.at] + 3 < from[opponent.at]
    raid.reach[opponent] = opponent.pursuit < 0.4 and 2 or busy and 6 or FAR
  end
  raid.root = {
    cell = view.here, value = 0, rank = 0, weight = 1, carrying = view.own.numCarrying, eaten = 0, needed = raid.needed,
    ghost1 = nearestLikely(a, from, 0.3), ghost2 = nearestLikely(b, from, 0.3), harmless1 = a.scared, harmless2 = b.scared,
  }
  return raid
end

-- One opponent's reply to the raider's step onto a cell at some time. It gives the opponent's new cell, the time until which
-- it is harmless, and the risk to the raider, which is 1 for certain death.
local function reply(raid, cell, time, ghost, harmless, opponent)
  local steps, home = distance[cell][ghost], isHome[cell]
  if (steps > 3 or time > 6) and not opponent.guards then -- it is on a raid of its own
    local shut = not home and time > harmless and time < 6 and steps < 8 and not raid.sheltered[cell] and isShutIn(cell, ghost)
    return invade[ghost], harmless, shut and 0.1 or 0
  end
  if home and time > raid.scared then
    return isHome[ghost] and ghost or chase[cell][ghost], harmless, 0
  elseif not home and time <= harmless then
    if steps == 0 then return opponent.start, 0, 0 end
    local out = mouth[cell] and not raid.sheltered[cell] and time + depth[cell] -- of the dead end
    local shut = out and out > harmless and distance[mouth[cell]][opponent.at] <= out
    return steps > 4 and not isHome[ghost] and chase[cell][ghost] or ghost, harmless, shut and 0.1 or 0
  elseif steps <= 1 then
    return ghost, harmless, 1
  elseif isHome[ghost] and steps > 6 or home then
    return steps <= 6 and chase[cell][ghost] or ghost, harmless, 0
  end
  local risk = raid.spare[cell][ghost] > 0 and 0 or CUT_OFF_RISK
  if mouth[cell] and not raid.sheltered[cell] and isShutIn(cell, ghost) then risk = 0.8 end
  return steps <= raid.reach[opponent] and chase[cell][ghost] or ghost, harmless, risk
end

-- The steps worth trying from a cell: none that leads into a dead end at home, or far back.
local onward = lazy(function(here)
  local steps = {}
  for _, cell in ipairs(neighbours[here]) do
    if not (isHome[cell] and toBorder[cell] > toBorder[here] and (toBorder[cell] > 8 or mouth[cell])) then steps[#steps + 1] = cell end
  end
  return steps
end)

-- tours[time][cell] is used again by each search, since making tables is slow. Its field raid tells whose it now is.
local tours = lazy(function() return lazy(function(cell) return { cell = cell } end) end)

-- Adds a step to a tour, and lists the result, unless it is fatal or a better tour ends on that cell.
local function extend(raid, tour, cell, time, list)
  local value, weight, carrying, eaten, needed = tour.value, tour.weight * DISCOUNT, tour.carrying, tour.eaten, tour.needed
  local harmless1, harmless2, home, bit = tour.harmless1, tour.harmless2, isHome[cell], raid.bit[cell]
  local late = not home and time + toBorder[cell] + 1 - raid.deadline or 0
  if home then
    carrying = 0
  elseif bit and eaten % (bit + bit) < bit then
    eaten = eaten + bit
    if raid.isCapsule[cell] then
      harmless1, harmless2, value = time + SCARED_MOVES - 1, time + SCARED_MOVES - 1, value - weight * raid.capsuleCost
    elseif needed > 0 and (late <= 0 or raid.classic) then
      value, needed, carrying = value + weight * raid.worth[cell], needed - 1, raid.classic and 0 or carrying + 1
    end
  end
  local ghost1, ghost2, risk1, risk2
  ghost1, harmless1, risk1 = reply(raid, cell, time, tour.ghost1, harmless1, raid.first)
  ghost2, harmless2, risk2 = reply(raid, cell, time, tour.ghost2, harmless2, raid.second)
  local risk = risk1 + risk2
  local wins = raid.classic and needed == 0
  if wins or risk >= 1 then
    value = value + weight * (wins and WIN or -carrying * raid.dotWorth - DEATH)
    if value > raid.ended.value then raid.ended = { cell = cell, before = tour, eaten = eaten, value = value, time = time } end
    return
  end
  if not home then risk = risk * raid.caution + (needed > 0 and RISK or 5 * RISK) end
  if risk > 0.9 then risk = 0.9 end
  value = value - weight * (risk * (carrying * raid.dotWorth + (risk > 0.09 and DEATH or STUCK)) + (raid.visits[cell] or 0))
  if late > 0 then value = value - weight * raid.urgency end
  weight = weight * (1 - risk)
  local scare = (harmless1 < harmless2 and harmless1 or harmless2) - time
  local rank, child = scare > 0 and value + weight * scare * raid.scareWorth or value, tours[time][cell]
  if child.raid ~= raid then
    child.raid, list[#list + 1] = raid, child
  elseif child.rank >= rank then
    return
  end
  child.before, child.rank, child.value, child.weight = tour, rank, value, weight
  child.carrying, child.eaten, child.needed = carrying, eaten, needed
  child.ghost1, child.ghost2, child.harmless1, child.harmless2 = ghost1, ghost2, harmless1, harmless2
end

-- The best tours that are one step longer.
local function extendAll(raid, shorter, time)
  local longer, floor = {}, -huge
  if #shorter > WIDTH then
    local ranks = {}
    for i, tour in ipairs(shorter) do ranks[i] = tour.rank end
    table.sort(ranks)
    floor = ranks[#ranks - WIDTH]
  end
  for _, tour in ipairs(shorter) do
    if tour.rank >= floor then
      local here, before = tour.cell, tour.before
      local back = time > 2 and tour.eaten == before.eaten and isHome[here] == isHome[before.cell] and before.cell
      for _, cell in ipairs(time > 2 and onward[here] or neighbours[here]) do
        if cell ~= back then extend(raid, tour, cell, time, longer) end
      end
    end
  end
  return longer
end

local function finalWorth(raid, tour, time)
  local cell = tour.cell
  local cutOff = tour.carrying > 0 and (raid.first.guards and time >= tour.harmless1 and raid.spare[cell][tour.ghost1] < 0
    or raid.second.guards and time >= tour.harmless2 and raid.spare[cell][tour.ghost2] < 0)
  local unbanked = tour.carrying * raid.dotWorth * ((cutOff and 0.4 or 0.05) + 0.01 * toBorder[cell])
  return tour.rank - tour.weight * (unbanked + (tour.needed > 0 and 0.06 * min(raid.toFood[cell], 99) or 0))
end

local FOLLOW = 20
local CHECK = 0.93

-- The first step of the agent's route, if the search's ghosts would let it follow that route.
local function followRoute(view, raid, route)
  local tour, goal, time, first = raid.root, 1, 0, nil
  raid = setmetatable({}, { __index = raid })
  while time < FOLLOW do
    while route[goal] == tour.cell do goal = goal + 1 end
    local target = route[goal] or not isHome[tour.cell] and view.me:getNearest(tour.cell, ourBorder)
    if not target then break end
    local list, steps = {}, distance[target]
    time = time + 1
    for _, cell in ipairs(neighbours[tour.cell]) do
      if steps[cell] < steps[tour.cell] then extend(raid, tour, cell, time, list) end
    end
    tour = list[1]
    for _, other in ipairs(list) do
      if other.rank > tour.rank then tour = other end
    end
    if not tour and raid.ended.value > WIN / 4 then return first or raid.ended.cell end
    if not tour or tour.weight < CHECK * (DISCOUNT * (1 - (tour.needed > 0 and RISK or 5 * RISK))) ^ time then return nil end
    first = first or tour.cell
  end
  return first
end

local function raidFrom(view, raid)
  local me, root, deadline = view.me, raid.root, raid.deadline
  local ends, time = extendAll(raid, { root }, 1), 1
  if min(distance[view.here][root.ghost1], distance[view.here][root.ghost2]) <= 3 then extend(raid, root, view.here, 1, ends) end
  local horizon = min(HORIZON, view.movesLeft, max(deadline, toBorder[view.here] + 10))
  while #ends > 0 and time < horizon and budget.used() < view.allowance do
    local longer = extendAll(raid, ends, time + 1)
    ends, time = longer, time + 1
  end
  local best, bestWorth = raid.ended, raid.ended.value
  for _, tour in ipairs(ends) do
    local worth = finalWorth(raid, tour, time)
    if worth > bestWorth then best, bestWorth = tour, worth end
  end
  local claims, plan = {}, { view.here }
  time = best.time or time
  while best.before do
    if best.eaten ~= best.before.eaten then claims[best.cell] = time end
    plan[time], best, time = best.cell, best.before, time - 1
  end
  team.claims[me.index] = claims
  return plan, next(claims) ~= nil
end

---------------------------------------------------------------------------------------------------------------------
-- CHOOSING

-- Whether an opponent in sight can eat this agent straight after an action, and whether the action eats an intruder.
local function outcome(view, action)
  local me, after = view.me, view.state:generateSuccessor(view.me.index, action)
  local cell, kills = Actions.getSuccessor(view.here, action), false
  if after:isOver() then return false, true end
  if after:getAgentPosition(me.index) ~= cell then return true, false end
  for _, opponent in ipairs(team.opponents) do
    kills = kills or opponent.isPacman and opponent.seen and opponent.at == cell
    if opponent.seen and distance[cell][opponent.at] == 1 then
      local met = after:withAgent(opponent.index, { position = opponent.at })
        :generateSuccessor(opponent.index, me:getFirstStep(opponent.at, cell))
      if met:getAgentPosition(me.index) ~= cell then return true, false end
    end
  end
  return false, kills
end

-- A raider that keeps being turned back grows tired of the cells that it has been on, and so tries another way in.
local function noteVisit(view)
  local me, dots = view.me, view.me:getFood(view.state):count()
  if dots ~= me.dots then me.dots, me.visits = dots, {} end
  local worn = me.visits[view.here]
  me.visits[view.here] = worn and min(1 + view.own.numCarrying / 4, 1.3 * worn + 0.02 * (1 + math.random())) or 0
end

-- One guard can stop two raiders that keep together. So after a while one of them walks to a gap that is far from it.
local function detour(view)
  local me, from = view.me, distance[view.here]
  if me.gap and (me.gap == view.here or team.stalled == 0 and view.own.isPacman or team.clock > me.gapUntil) then me.gap, team.parted = nil, team.clock end
  if not me.gap and isHome[view.here] and team.stalled > 6 and from[view.mateAt] < 8 and team.clock > (team.parted or 0) + 10 then
    local worth = Counter()
    for _, gap in ipairs(ourBorder) do
      local steps = me:getNearestDistance(view.here, gap, theirBorder)
      if steps and steps < 30 then
        worth[gap] = min(distance[view.mateAt][gap], 16) - 0.2 * steps - 0.3 * (me:getNearestDistance(gap, view.food, ourBorder) or 30) + 3 * math.random()
      end
    end
    me.gap, me.gapUntil, team.parted = worth:argMax(), team.clock + 30, team.clock + 30
  end
  return me.gap and me:getFirstStep(view.here, me.gap, theirBorder)
end

local function rateSteps(view)
  local me, here = view.me, view.here
  local mark, matesMark = chooseMarks(view)
  local deadline = mark and min(view.movesLeft, mark.arrives - 2) or view.movesLeft
  me.note = "guard"
  local values, plan = Counter(), me.plan
  me.plan = nil
  if mark and isHome[here] and deadline < (me:getNearestDistance(here, view.food) or FAR) + 2 then
    team.claims[me.index] = nil
    return guard(view, mark, matesMark)
  end
  local route = not mark and planRoutes(view, matesMark)
  if route and routeTime(route, { at = here, delay = 2, finish = view.classic and nowhere or toBorder }) > view.movesLeft then route = nil end
  local guarded = team.opponents[1].guards or team.opponents[2].guards
  if route and #route == 0 and view.own.numCarrying == 0 and view.food:count() > 2 and (guarded or view.own.scaredTimer > 8) then route = nil end
  if isHome[here] and toBorder[here] > 12 then
    values[Actions.getSuccessor(here, me:getFirstStep(here, route and route[1] or me:getNearest(here, theirBorder) or here))] = 1
    me.note = "walk"
    return values
  end
  local way = guarded and not mark and not matesMark and isHome[here] and detour(view)
  if way then
    values[Actions.getSuccessor(here, way)], me.note = 1, "detour"
    return values
  end
  noteVisit(view)
  local raid = prepareRaid(view, deadline, route)
  local step = route and team.clock >= (me.retry or 0) and followRoute(view, raid, route)
  if not step and team.clock >= (me.retry or 0) then me.retry = team.clock + (team.stalled > 10 and 8 or 2) end
  if step then
    team.claims[me.index], values[step], me.note = nil, 1, "route" .. #route .. "/" .. team.finish
    return values
  end
  local clear = 99
  for _, o in ipairs(team.opponents) do clear = min(clear, max(o.scared, distance[here][nearestLikely(o, distance[here], 0.1)])) end
  if plan and plan.mark == mark and plan.done < (clear > 10 and 4 or clear > 5 and 2 or 1) and plan[plan.done] == here and plan[plan.done + 1] then
    plan.done = plan.done + 1
  else
    local eats
    plan, eats = raidFrom(view, raid)
    plan.done, plan.mark = 1, mark
    if (mark or route and #route == 0) and isHome[here] and not eats then return guard(view, mark or team.worst, matesMark) end
  end
  values[plan[plan.done]], me.plan, me.note = 1, plan, "raid" .. deadline
  return values
end

function chooseAction(me, state)
  local view = survey(me, state)
  local steps, values = rateSteps(view), Counter()
  local rated = {}
  for _, cell in ipairs(steps:keys()) do rated[cell] = steps[cell] end
  for _, action in ipairs(state:getLegalActions(me.index)) do
    local dies, kills = outcome(view, action)
    values[action] = (rated[Actions.getSuccessor(view.here, action)] or -1e3) + (dies and not (view.classic and view.food:get(Actions.getSuccessor(view.here, action))) and -1e5 or 0) + (kills and 1e4 or 0)
  end
  if me.options.debug then print(me.note, "m" .. tostring(me.mark and me.mark.index), team.opponents[1].at, team.opponents[2].at) end
  return values:argMax()
end
