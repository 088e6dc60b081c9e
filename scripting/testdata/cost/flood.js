// Breadth-first search with a queue, a Map of distances and keys made of text.
const STEPS = [[0, 1], [1, 0], [0, -1], [-1, 0]];

function flood(size) {
  const distances = new Map([["0,0", 0]]);
  const queue = [{ x: 0, y: 0 }];
  while (queue.length > 0) {
    const { x, y } = queue.shift();
    const distance = distances.get(`${x},${y}`);
    for (const [dx, dy] of STEPS) {
      const nx = x + dx, ny = y + dy;
      const key = `${nx},${ny}`;
      if (nx >= 0 && ny >= 0 && nx < size && ny < size && !distances.has(key)) {
        distances.set(key, distance + 1);
        queue.push({ x: nx, y: ny });
      }
    }
  }
  let total = 0;
  for (const [key, distance] of distances) total = total + distance + key.length;
  return total;
}
console.log(flood(30));
