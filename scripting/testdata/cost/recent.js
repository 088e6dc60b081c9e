// Looking through a long list of recent cells, where what is sought is near the front.
const recent = [], visits = [];
for (let i = 0; i < 400; i++) {
  recent.unshift(i);
  visits.unshift({ cell: i, turn: 2 * i });
}
let total = 0;
for (let i = 0; i < 2000; i++) {
  const cell = 399 - i % 40;
  if (recent.includes(cell)) total = total + recent.indexOf(cell);
  if (visits.some((visit) => visit.cell === cell)) total = total + visits.find((visit) => visit.cell === cell).turn;
}
console.log(total);
