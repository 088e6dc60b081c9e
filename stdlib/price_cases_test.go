package stdlib_test

import "strings"

// The cases are calls, one to a line or separated by "; ". Those of the API are written in Lua, and work in JavaScript
// once their colons are dots. The names that they use are made by the setups below.

const luaSetup = `
local numbers, words, cells, counter, weights, big = {}, {}, {}, Counter(), {}, ("ab 12,"):rep(2000)
for i = 1, 1000 do
  numbers[i], words[i], cells[i], weights["w" .. i] = i * 7919 % 1000 + 0.5, "w" .. i, pos(i % 30, i % 13), i
  counter[words[i]] = i
end
local short, few, pair, object = "ab 12,", { 3, 1, 2 }, { 0.5, 0.5 }, setmetatable({ a = 1, b = 2 }, {})
local function noop() end
local function placement(at) return { position = at, direction = "North", scaredTimer = 3, numCarrying = 5 } end
local function less(a, b) return a < b end
local generator = coroutine.wrap(function() while true do coroutine.yield() end end)
local thread = coroutine.create(function() while true do coroutine.yield() end end)
local stack, queue, heap, fresh, color = Stack(), Queue(), PriorityQueue(), Counter(), { 1, 0, 0 }
local maps = { Counter({ [pos(1, 1)] = 1, [pos(1, 2)] = 2 }) }
`

const jsSetup = `
const numbers = [], words = [], cells = [], counter = Counter(), weights = {}, big = "ab 12,".repeat(2000), wide = big + "é";
for (let i = 1; i <= 1000; i++) {
  numbers.push(i * 7919 % 1000 + 0.5); words.push("w" + i); cells.push(pos(i % 30, i % 13)); weights["w" + i] = counter["w" + i] = i;
}
const short = "ab 12,", few = [3, 1, 2], pair = [0.5, 0.5], object = { a: 1, b: 2 }, holes = new Array(5000), noop = () => {}, less = (a, b) => a - b;
const entries = Object.entries(weights), map = new Map(entries), set = new Set(words), typed = new Float64Array(numbers), json = JSON.stringify(weights);
const descriptors = Object.getOwnPropertyDescriptors(weights), frozen = Object.freeze({ ...weights }), date = new Date(0), huge = 7n ** 3000n;
const placement = (at) => ({ position: at, direction: "North", scaredTimer: 3, numCarrying: 5 });
const stack = Stack(), queue = Queue(), heap = PriorityQueue(), fresh = Counter(), color = [1, 0, 0], maps = [Counter(new Map([[pos(1, 1), 1]]))];
`

const luaCases = `
assert(true); pcall(error, "e"); pcall(noop); xpcall(error, noop); pcall(math.floor); type(i); tostring(i); tostring(i + 0.1); tostring({})
tonumber("12.5"); tonumber("ff", 16); tonumber(big); inspect(numbers); inspect(weights); inspect(big); print(i); print(big); select(2, i, i)
unpack(numbers); rawequal(i, i); rawget(few, 1); rawlen(few); rawset(few, 1, 3); getmetatable(object); setmetatable({}, object)
getfenv(noop); setfenv(noop, _G); loadstring("return 1"); load("local a = {1, 2} return function() return a[1] .. #a end"); require("math")
collectgarbage(); next(weights); pairs(few); ipairs(few); short .. i; big .. big; i ^ 0.3; i % 7; #numbers; { x = i, y = i }; { i, i }
string.len(big); string.sub(big, 2); string.sub(short, 2); string.byte(big, 1, 500); string.char(65, 66); string.rep(short, 500)
string.reverse(big); string.upper(big); string.lower(short); string.format("%d %s", i, short); string.format("%.2f", i / 3)
string.format("%.40f", 1e300); string.format("%q", big); string.find(big, "x", 1, true); string.find(big, "%d%d;"); string.match(short, "(%a+) (%d+)")
string.gmatch(short, "%a+")(); string.gsub(big, "%d", "<%0>"); string.gsub(short, "%a", noop)
table.insert(numbers, 1, table.remove(numbers, 1)); table.insert(few, table.remove(few)); table.concat(words, ","); table.concat(numbers)
table.sort(numbers); table.sort(words); table.sort(numbers, less); table.unpack(few); table.getn(few); table.maxn(weights); table.foreach(weights, noop); table.foreachi(numbers, noop); table.pack(i, i)
table.move(numbers, 1, 1000, 1)
math.abs(i); math.ceil(i); math.floor(i); math.sqrt(i); math.deg(i); math.rad(i); math.exp(0.3); math.log10(i); math.log(i); math.log(i, 3)
math.sin(i); math.sin(1e300); math.cos(i); math.tan(i); math.asin(0.3); math.acos(0.3); math.atan(i); math.atan2(i, 2); math.sinh(0.3)
math.cosh(0.3); math.tanh(0.3); math.pow(i, 0.3); math.max(i, 2); math.min(i, 2); math.fmod(i, 7); math.fmod(1e300, 7); math.modf(i)
math.frexp(i); math.ldexp(i, 2); math.tointeger(i); math.type(i); math.random(6); math.randomseed(i)
bit32.band(i, 3); bit32.bor(i, 3); bit32.bxor(i, 3); bit32.bnot(i); bit32.lshift(i, 3); bit32.rshift(i, 3)
os.clock(); os.time(); os.difftime(2, 1); os.date(); os.date("*t"); io.write(short); io.flush(); debug.traceback(); debug.getinfo(1)
newproxy(true); os.setlocale(); debug.getinfo(noop); pairs(counter)
coroutine.create(noop); coroutine.wrap(noop)(); coroutine.resume(thread); generator(); coroutine.status(thread); coroutine.running()
`

const jsCases = `
short + i; (big + short).indexOf("z"); [...numbers]; [...set]; [...big]; ({ ...weights }); ({ x: i, y: i }); [i, i]; () => i; i ** 0.3; /a/g
huge * huge; huge.toString(); 7n ** 3000n; BigInt.asIntN(64, huge); BigInt.asUintN(64, huge); new Error("e"); (class { f() {} }); (function* () {})()
parseInt(short); parseFloat(big); encodeURI(big); encodeURIComponent(big); decodeURI(big); decodeURIComponent(big); escape(big); unescape(big)
structuredClone(entries); structuredClone(map); console.log(i); console.log(numbers); console.log(weights); console.log(map); console.log(big)
Object.keys(weights); Object.values(object); Object.entries(weights); Object.getOwnPropertyNames(weights); Object.getOwnPropertySymbols(weights)
Object.freeze(frozen); Object.seal(frozen); Object.isFrozen(frozen); Object.isSealed(frozen); Object.getOwnPropertyDescriptors(weights)
Object.assign({}, weights); Object.create(null, descriptors); Object.defineProperties({}, descriptors); Object.defineProperty(object, "a", { value: 1 })
Object.getOwnPropertyDescriptor(object, "a"); Object.fromEntries(entries); Object.groupBy(words, String); Map.groupBy(words, String)
Reflect.ownKeys(weights); Reflect.apply(Math.max, null, numbers); Reflect.construct(Array, numbers); Math.max.apply(null, numbers); noop.bind(null); noop.toString()
JSON.stringify(weights); JSON.stringify(numbers); JSON.stringify(object); JSON.parse(json); JSON.parse("1")
Array.from(set); Array.from({ length: 1000 }); numbers.indexOf(-1); words.lastIndexOf("x"); holes.includes(1); numbers.some(noop); numbers.every(Number)
numbers.find(noop); holes.findIndex(noop); numbers.findLast(noop); numbers.findLastIndex(noop); numbers.reverse(); holes.reverse(); numbers.copyWithin(0, 0)
numbers.forEach(noop); numbers.map(noop); numbers.map(String); numbers.filter(Number); numbers.reduce(less); numbers.reduceRight(less); new Array(1000).fill(0)
numbers.toReversed(); numbers.with(0, 1); numbers.slice(); few.slice(); numbers.toSorted(); numbers.slice().sort(less); words.toSorted(); numbers.join(); words.join()
numbers.toLocaleString(); numbers.push(numbers.shift()); holes.length = (holes.shift(), 5000); numbers.unshift(numbers.pop()); numbers.splice(0, 1, 5); numbers.toSpliced(0, 1)
numbers.concat(words); entries.flat(); entries.flatMap((entry) => entry)
new Map(entries); new Set(numbers); new Set(); new WeakMap(); new WeakSet(); map.forEach(noop); set.forEach(noop); map.get("w1"); set.add(i % 99)
set.union(set); set.intersection(set); set.difference(set); set.symmetricDifference(set); set.isSubsetOf(set); set.isSupersetOf(set); set.isDisjointFrom(set)
big.indexOf("z"); wide.lastIndexOf("z"); wide.includes("z"); big.startsWith(big); big.endsWith(big); wide.slice(1); big.substring(1); big.substr(1)
big.trim(); wide.trimStart(); wide.trimEnd(); big.trimLeft(); big.trimRight(); wide.isWellFormed(); wide.toWellFormed(); big.toUpperCase(); wide.toLowerCase()
wide.toLocaleUpperCase(); big.toLocaleLowerCase(); wide.normalize(); short.localeCompare(short); big.localeCompare(wide); big.concat(big); short.repeat(500)
short.padStart(5000); short.padEnd(9); big.split(""); big.split(","); short.split(","); short.split(/,\s*/); big.replace("a", "b"); big.replaceAll("a", "b")
big.replace(/\d/g, noop); short.replace(/\d/g, ""); big.match(/\d+/g); [...short.matchAll(/\d/g)]; big.search("z"); /(\d+),z/.exec(big); /b/.test(short)
new RegExp("(a|b)+c{2,9}"); String.raw({ raw: words }); (i / 3).toFixed(2); (i / 3).toPrecision(20); (i / 3).toExponential(); (i / 3).toString(2); i.toLocaleString()
Math.acos(0.3); Math.acosh(i); Math.asin(0.3); Math.asinh(i); Math.atan(i); Math.atanh(0.3); Math.cbrt(i); Math.cos(i); Math.cosh(0.3); Math.exp(0.3)
Math.expm1(0.3); Math.log(i); Math.log10(i); Math.log1p(i); Math.log2(i); Math.sin(1e300); Math.sinh(0.3); Math.tan(i); Math.tanh(0.3); Math.pow(i, 0.3)
Math.atan2(i, 2); Math.hypot(i, 2); Math.random(); Date.now(); new Date(2020, 1); Date.parse("March 7, 2021"); date.toDateString(); date.toISOString(); performance.now()
Promise.resolve().then(noop); Promise.all(numbers); Promise.allSettled(few); Promise.any(few); Promise.race(few); queueMicrotask(noop)
new Float64Array(1000); new Uint8Array(9); new Uint8Array(typed); new Int32Array(numbers); Float64Array.from(numbers); new ArrayBuffer(1e4).slice(0)
typed.set(numbers); typed.fill(0); typed.slice().sort(); typed.map(noop); typed.join(); typed.indexOf(-1)
`

// apiCases holds the setup and the cases of each game. They may use me, state, here and there.
var apiCases = map[string][2]string{
	"capture": {`here = state:getAgentPosition(0); there = state:getInitialAgentPosition(1); grid = me:getFood(state); walls = state:getWalls()
		agent = state:getAgentState(0); place = agent.configuration; distances = me:getDistanceMap(here)
		guess = placement(there); raiding = state:withAgent(0, placement(me:getNearest(here, grid)))`, `
pos(i % 30, 3); pos(i, 0.5); manhattanDistance(here, there); here.x; budget.left(); budget.used(); util.nearestPoint(here); util.sign(i); util.flipCoin(0.5)
Counter(); Counter(weights); Counter(counter); counter.w7; counter:get(here); counter:set(here, 1); fresh:set(i, 1); counter:keys(); counter:incrementAll(words, 1)
counter:argMax(); counter:sortedKeys(); counter:totalCount(); counter:normalize(); counter:divideAll(1); counter:copy(); counter:dot(counter); counter:dot(weights)
counter:add(counter); counter:subtract(weights); print(counter); Stack(); Queue(); PriorityQueue(); PriorityQueueWithFunction(noop)
stack:push(i); stack:pop(stack:push(i)); queue:pop(queue:push(i)); heap:push(i, -i); heap:pop(heap:push(i, i)); heap:isEmpty(); queue:size()
util.normalize(numbers); util.normalize(counter); util.sample(numbers, words); util.sampleFromCounter(counter); util.nSample(pair, pair, 1000)
util.chooseFromDistribution(counter); util.getProbability(1, numbers, numbers)
grid[3][3]; grid.width; grid:get(here); grid:copy():set(here, true); walls:asList(); walls:asList(false); grid:count(); grid:deepCopy(); grid:shallowCopy()
grid:equals(walls); grid:key(); print(grid); print(state); print(agent)
me:getFood(state); me:getFoodYouAreDefending(state); me:getCapsules(state); me:getCapsulesYouAreDefending(state); me:getTeam(state); me:getOpponents(state)
me:getScore(state); me:getMazeDistance(here, there); me:getNearest(here, grid); me:getNearestDistance(here, cells); me:getPath(here, there); me:getFirstStep(here, there)
me:getBelief(1); me:getCurrentObservation(); me:getPreviousObservation(); me:debugDraw(cells, color); me:debugDraw(here, color, true); me:debugClear()
me:debugText(here, short); me:debugText(here, big); me:debugText(here, i / 7); me:debugLine(here, there); me:debugLine(here, there, color)
me:displayDistributionsOverPositions(maps); me.distancer:getDistance(here, there); me.distancer:getMazeDistances(); me.distancer:isReadyForMazeDistance()
me:getMazeDistance(here, there, cells); me:getNearest(here, grid, grid); me:getNearestDistance(here, there, walls); me:getPath(here, there, grid)
me:getFirstStep(here, there, grid); me:getDistanceMap(here); me:getDistanceMap(cells, grid); distances:get(there); state:toJSON()
state:withAgent(1, guess); state:rollout(0, 1); state:rollout(0, 1000); raiding:rollout(0, 40)
state:getLegalActions(0); state:generateSuccessor(0, "Stop"); state:getAgentPosition(0); state:getAgentState(0); state:getInitialAgentPosition(0); state:getNumAgents()
state:getRedTeamIndices(); state:getBlueTeamIndices(); state:isOnRedTeam(0); state:getAgentDistances(); state:getDistanceProb(1, 2); state:getWidth(); state:getHeight()
state:getWalls(); state:hasWall(here); state:hasFood(1, 1); state:getRedFood(); state:getBlueFood(); state:getRedCapsules(); state:getBlueCapsules(); state:getCapsules()
state:isRed(here); state:getScore(); state:getMovesLeft(); state:isOver(); state:isClassic(); state:deepCopy(); state:equals(state); state:key()
agent.isPacman; agent.configuration; agent:getPosition(); agent:getDirection(); agent:copy(); place:isInteger(); place:generateSuccessor(here)
Actions.reverseDirection("North"); Actions.directionToVector("North"); Actions.vectorToDirection(here); Actions.getSuccessor(here, "North")
Actions.getPossibleActions(place, walls); Actions.getLegalNeighbors(here, walls)`},

	"royale": {`here = state:getPosition(); there = state:wrap(here.x + 9, here.y + 9); grid = state:getFood()`, `
me:getFood(state); me:getCapsules(state); me:getScore(state); me:getMazeDistance(here, there); me:findPath(here, there); me:findFirstStep(here, grid, cells)
me:getPath(here, there, cells); me:getDistanceMap(grid); state:toJSON()
state:getLegalActions(); state:getPosition(); state:getAgentPosition(); state:getDirection(); state:isGhost(); state:getPowerTimer(); state:isOver()
state:getVisibleCells(); state:getContent(there); state:getGhostPositions(); state:getPacmanPositions(); state:hasFood(here); state:getFruit(); state:getUnseen()
state:getWidth(); state:getHeight(); state:wrap(here); state:hasWall(here, "North"); state:getWallMask(here); state:getPossibleActions(here)
state:getNextPosition(here, "North"); state:getLegalNeighbors(here); state:getTaxiDistance(here, there); state:getBoxDistance(here, there); print(state)`},

	"pacghost": {`here = state:getPosition(0); there = state:getOpponentPosition(0); grid = state:getUnseen()`, `
me:getFood(state); me:getScore(state); me:getMazeDistance(here, there); me.ghosts:findPath(here, there); me:findFirstStep(here, grid); state:getLegalActions(0)
me:getPath(here, there, cells); me.ghosts:getDistanceMap(here, grid); state:toJSON()
state:getPosition(0); state:getOpponentPosition(0); state:getPositions(); state:getOpponentPositions(); state:getNextPosition(0, "L"); state:isFrozen(4)
state:canBomb(2); state:getTimer(0); state:getFoodCode(there); state:getBombValue(here); state:getPowerValue(here); state:hasFood(here); state:getPowerFood()
state:getNegativeFood(); state:getWalls(); state:hasWall(here); state:getUnseen(); state:getDistance(here, there); state:getOpponentScore(); state:getTurn()
state:getMovesLeft(); state:getWidth(); state:getHeight(); state:isOver(); print(state)`},

	"zombies": {`here = state:getPacmanPosition(); there = state:getExitPosition(); middle = pos(5, 5)`, `
me:getScore(state); me:getMazeDistance(here, there); state:getLegalActions(); state:getZombieActions(here); state:getStandardActions(middle)
me:getPath(here, there, cells); me:getDistanceMap(there); state:toJSON()
state:generateSuccessor(0, "UP"); state:generateSuccessor(1); state:generateTurn("SHOOT"); state:getPacmanPosition(); state:getAgentPosition(0)
state:getZombiePositions(); state:getNumZombies(); state:getVaccinePosition(); state:hasVaccine(); state:getShots(); state:getCures(); state:getMovesLeft()
state:getResult(); state:isOver(); state:key(); state:getWidth(); state:getHeight(); state:getExitPosition(); state:getPitPosition(); state:getWalls()
state:hasWall(here); state:getReward(0); state:getFeatures("UP"); state:getZombieFeatures(middle, "UP"); print(state)`},
}

func splitCases(text string) (cases []string) {
	for line := range strings.Lines(strings.TrimSpace(text)) {
		cases = append(cases, strings.Split(strings.TrimSpace(line), "; ")...)
	}
	return cases
}
