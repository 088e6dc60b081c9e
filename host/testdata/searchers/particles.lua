-- A particle filter for each opponent, with as many particles as the budget allows.
local function resample(particles, weights, total)
  local drawn, step = {}, total / #particles
  local mark, at, sum = math.random() * step, 1, weights[1]
  for i = 1, #particles do
    while sum < mark and at < #particles do
      at = at + 1
      sum = sum + weights[at]
    end
    drawn[i], mark = particles[at], mark + step
  end
  return drawn
end

local function advance(me, state, particles, reading)
  local here, weights, total = state:getAgentPosition(me.index), {}, 0
  for i, cell in ipairs(particles) do
    local near = me.neighbours[cell]
    cell = near[math.random(#near)]
    particles[i] = cell
    weights[i] = state:getDistanceProb(math.abs(cell.x - here.x) + math.abs(cell.y - here.y), reading) + 1e-6
    total = total + weights[i]
  end
  return resample(particles, weights, total)
end

local function likeliest(particles)
  local counts, best, most = {}, nil, 0
  for _, cell in ipairs(particles) do counts[cell] = (counts[cell] or 0) + 1 end
  for cell, count in pairs(counts) do
    if count > most then best, most = cell, count end
  end
  return best
end

function registerInitialState(me, state)
  me.neighbours, me.filters = {}, {}
  for _, cell in ipairs(state:getWalls():asList(false)) do me.neighbours[cell] = Actions.getLegalNeighbors(cell, state:getWalls()) end
  for _, opponent in ipairs(me:getOpponents(state)) do
    local particles = {}
    for i = 1, 1000 do particles[i] = state:getInitialAgentPosition(opponent) end
    me.filters[opponent] = particles
  end
end

function chooseAction(me, state)
  local readings, target = state:getAgentDistances(), nil
  while budget.left() > 200000 do
    for opponent, particles in pairs(me.filters) do
      me.filters[opponent] = advance(me, state, particles, readings[opponent + 1])
      target = likeliest(me.filters[opponent])
    end
  end
  return me:getFirstStep(state:getAgentPosition(me.index), target)
end
