// Beam search that copies each path, sorts by score and keeps the best.
let beam = [{ path: [], score: 0 }];
for (let depth = 1; depth <= 30; depth++) {
  const next = [];
  for (const { path, score } of beam) {
    for (let move = 1; move <= 4; move++) {
      next.push({ path: [...path, move], score: (score * 31 + move * 7919) % 1000003 });
    }
  }
  next.sort((a, b) => b.score - a.score);
  beam = next.slice(0, 40);
}
console.log(beam[0].score, Math.max(...beam[0].path));
