// Alpha-beta that gives a value and a move, with a Map of what it has seen and a Set of the nodes on its way.
const seen = new Map(), onPath = new Set();

function search(node, depth, alpha, beta) {
  if (depth === 0 || onPath.has(node)) return [node % 101 - 50, 0];
  const key = node * 10 + depth;
  if (seen.has(key)) return [seen.get(key), 0];
  onPath.add(node);
  let best = -1000, bestMove = 0;
  for (const move of [1, 2, 3, 4]) {
    const [reply] = search((node * 31 + move) % 10007, depth - 1, -beta, -alpha);
    if (-reply > best) [best, bestMove] = [-reply, move];
    alpha = Math.max(alpha, best);
    if (alpha >= beta) break;
  }
  onPath.delete(node);
  seen.set(key, best);
  return [best, bestMove];
}
const [value, move] = search(1, 9, -1000, 1000);
console.log(value * 10 + move);
