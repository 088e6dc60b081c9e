// A long history with the newest first, from which old entries are taken out of the middle and the end.
const history = [];
let total = 0;
for (let turn = 0; turn < 4000; turn++) {
  history.unshift(turn);
  if (turn % 5 === 4) history.splice(turn % history.length, 1);
  if (history.length > 600) total = total + history.pop();
}
console.log(total);
