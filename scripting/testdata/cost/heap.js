// A binary heap as a class, with swaps.
class Heap {
  constructor() { this.items = []; }

  push(item) {
    const items = this.items;
    items.push(item);
    let i = items.length - 1;
    while (i > 0) {
      const parent = Math.floor((i - 1) / 2);
      if (items[parent].cost <= items[i].cost) break;
      [items[parent], items[i]] = [items[i], items[parent]];
      i = parent;
    }
  }

  pop() {
    const items = this.items, top = items[0], last = items.pop();
    if (items.length === 0) return top;
    items[0] = last;
    let i = 0;
    while (true) {
      let least = i;
      const left = 2 * i + 1, right = left + 1;
      if (left < items.length && items[left].cost < items[least].cost) least = left;
      if (right < items.length && items[right].cost < items[least].cost) least = right;
      if (least === i) return top;
      [items[least], items[i]] = [items[i], items[least]];
      i = least;
    }
  }
}

const heap = new Heap();
let total = 0;
for (let i = 1; i <= 2000; i++) heap.push({ cost: i * 7919 % 2003 });
for (let i = 1; i <= 2000; i++) total = (total * 3 + heap.pop().cost) % 100003;
console.log(total);
