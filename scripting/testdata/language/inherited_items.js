// An item on a prototype shows through every hole, however the script reached that prototype.
const key = "proto" + "type";
Array[key][1] = "a";
Object[key][2] = "o";
const list = new Array(4), seen = [list.indexOf("a"), list.includes("o"), list.findIndex((n) => n === "o"), [...list].join()];
list.reverse();
delete Array[key][1];
delete Object[key][2];
console.log(seen.join(" "), list.join(), Object.keys(list).join());
