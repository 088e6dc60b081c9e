// An item on a prototype shows through every hole.
Array.prototype[1] = "a";
Object.prototype[2] = "o";
const list = new Array(4), seen = [list.indexOf("a"), list.includes("o"), list.findIndex((n) => n === "o"), [...list].join()];
list.reverse();
delete Array.prototype[1];
delete Object.prototype[2];
console.log(seen.join(" "), list.join(), Object.keys(list).join());
