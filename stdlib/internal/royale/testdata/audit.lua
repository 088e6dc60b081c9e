-- The test adds the baseline bot below, with its chooseAction renamed.

local function has(list, wanted)
  for _, item in ipairs(list) do
    if item == wanted then return true end
  end
  return false
end

local function auditMaze(state, here)
  local side, actions, mask = state:getWidth(), state:getLegalActions(), 0
  assert(side == state:getHeight() and state:wrap(here.x - side, here.y + 2 * side) == here)
  assert(state:getTaxiDistance(pos(0, 1), pos(side - 1, side - 2)) == 4)
  assert(state:getBoxDistance(pos(0, 1), pos(-1, -2)) == 3)
  local steps = { North = pos(0, -1), East = pos(1, 0), South = pos(0, 1), West = pos(-1, 0) }
  for i, action in ipairs({ "North", "East", "South", "West" }) do
    local wall, next = state:hasWall(here, action), state:getNextPosition(here, action)
    assert(wall ~= has(actions, action) and has(state:getLegalNeighbors(here), next))
    assert(next == (wall and here or state:wrap(here.x + steps[action].x, here.y + steps[action].y)))
    if wall then mask = mask + 2 ^ (i - 1) end
  end
  assert(mask == state:getWallMask(here) and #state:getPossibleActions(here) == #actions)
end

local function auditPaths(me, state, here)
  local goal = pos(math.random(state:getWidth()) - 1, 0)
  local distance, path = me:getMazeDistance(here, goal), me:findPath(here, { goal })
  assert(#path == distance and #me:findPath(here, goal, {}, distance) == distance)
  assert(me:findPath(here, goal, nil, distance - 1) == nil and me:findPath(here, {}) == nil)
  assert(me:getMazeDistance(state:getNextPosition(here, me:getFirstStep(here, goal)), goal) == math.max(0, distance - 1))
  assert(state:getNextPosition(here, me:findFirstStep(here, goal)) == (path[1] or here))
  assert(#me:findPath(here, state:getFood()) == me:getNearestDistance(here, state:getFood()))
  if distance > 1 then
    local detour = me:findPath(here, goal, { path[1] })
    assert(detour == nil or not has(detour, path[1]) and detour[#detour] == goal)
    assert(me:findPath(here, goal, state:getLegalNeighbors(here)) == nil)
  end
end

local function auditSight(me, state, here)
  local cells, ghosts = state:getVisibleCells(), 0
  assert(cells[1] == here and state:isGhost() == (state:getContent(here) == "ghost"))
  for i, cell in ipairs(cells) do
    local content = state:getContent(cell)
    assert(has(state:getPacmanPositions(), cell) == (content == "pacman"))
    if content == "ghost" then
      if i > 1 then ghosts = ghosts + 1 end
    else
      assert(state:hasFood(cell) == (content ~= "empty" and content ~= "pacman") and not state:getUnseen():get(cell))
      assert(has(me:getCapsules(state), cell) == (content == "capsule"))
      assert(has(state:getFruit(), cell) == (content == "fruit"))
    end
  end
  assert(ghosts == #state:getGhostPositions())
  local far = state:wrap(here.x + 6, here.y + 6)
  assert(state:getContent(far) == nil and state:getAgentPosition(me.index + 1) == nil and state:getScore() == nil)
end

function chooseAction(me, state)
  local here, previous = state:getAgentPosition(me.index), me:getPreviousObservation()
  auditMaze(state, here)
  auditPaths(me, state, here)
  auditSight(me, state, here)
  assert(not previous or previous:getFood():count() == me.food, "an old state has changed")
  me.food = me:getFood(state):count()
  print(state:isGhost() and "ghost" or string.format("pacman %d %d %d %d", here.x, here.y, state:getPowerTimer(), me.food))
  return baseline(me, state)
end

function final(me, state)
  assert(state:isOver())
  print("score " .. me:getScore(state))
end

