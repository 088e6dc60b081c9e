-- Pac-Man that plans. The standard zombies are all but predictable, so a best-first search looks for a way to the exit.
-- The plan is followed for as long as the game goes as foreseen.

local RESERVE = 200000 -- instructions that are left unused
local MOST_STATES = 8000
-- An action that is not legal is lost, and that is the way to wait.
local ACTIONS = { "UP", "DOWN", "LEFT", "RIGHT", "SHOOT" }

-- A guess at the turns still needed.
local function distance(me, state)
  local zombies, goal = state:getNumZombies(), state:getVaccinePosition()
  if zombies == 0 then
    goal = state:getExitPosition()
  elseif state:hasVaccine() or zombies <= state:getShots() then
    goal = state:getZombiePositions()
  end
  local cures = math.max(0, zombies - state:getShots())
  return 10 * zombies + 20 * cures - (state:hasVaccine() and 15 or 0)
    + (goal and me:getNearestDistance(state:getPacmanPosition(), goal) or 0)
end

-- The actions that lead to a node, by the key of the state that each is played in.
local function planTo(node)
  local plan = {}
  while node.parent do
    plan[node.parent.state:key()] = node.action
    node = node.parent
  end
  return plan
end

-- Where no win is found, the plan goes as far as it can, in the hope that chance changes the board.
local function search(me, start)
  local farthest = { state = start, turns = 0, merit = -math.huge }
  local frontier, seen, count = PriorityQueue(), { [start:key()] = true }, 0
  frontier:push(farthest, 0)
  while not frontier:isEmpty() and count < MOST_STATES and budget.left() > RESERVE do
    local node = frontier:pop()
    for _, action in ipairs(ACTIONS) do
      local state = node.state:generateTurn(action)
      local key = state:key()
      if state:getResult() == "won" then return planTo({ action = action, parent = node }) end
      if not seen[key] and not state:isOver() then
        local guess = distance(me, state)
        local child = { state = state, action = action, parent = node, turns = node.turns + 1 }
        child.merit = 10 * math.min(child.turns, 30) - guess
        if child.merit > farthest.merit then farthest = child end
        seen[key], count = true, count + 1
        frontier:push(child, child.turns + 2 * guess)
      end
    end
  end
  return planTo(farthest)
end

function registerInitialState(me)
  me.plan = {}
end

function chooseAction(me, state)
  if not me.plan[state:key()] then me.plan = search(me, state) end
  return me.plan[state:key()] or "SHOOT"
end
