-- Pac-Man that plans. The standard zombies are all but predictable, so a breadth-first search finds the quickest way to
-- be rid of one and live on. The plan is followed for as long as the game goes as foreseen.

local SAFE_TURNS = 5 -- that Pac-Man must be able to survive after a plan
local RESERVE = 200000 -- instructions that are left unused
local MOST_STATES = 20000

local function survives(state, turns)
  if state:isOver() then return state:getResult() == "won" end
  if turns == 0 then return true end
  for _, action in ipairs(state:getLegalActions()) do
    if survives(state:generateTurn(action), turns - 1) then return true end
  end
  return false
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

-- If nothing better is found, the last node is the one that lives longest.
local function search(start)
  local queue, seen, head = { { state = start } }, { [start:key()] = true }, 1
  while queue[head] and #queue < MOST_STATES and budget.left() > RESERVE do
    local node = queue[head]
    for _, action in ipairs(node.state:getLegalActions()) do
      local state = node.state:generateTurn(action)
      local key, child = state:key(), { state = state, action = action, parent = node }
      local gained = state:getNumZombies() < start:getNumZombies() or state:getResult() == "won"
      if gained and survives(state, SAFE_TURNS) then return planTo(child) end
      if not seen[key] and not state:isOver() then seen[key], queue[#queue + 1] = true, child end
    end
    head = head + 1
  end
  return planTo(queue[#queue])
end

function registerInitialState(me)
  me.plan = {}
end

function chooseAction(me, state)
  if not me.plan[state:key()] then me.plan = search(state) end
  return me.plan[state:key()] or state:getLegalActions()[1]
end
