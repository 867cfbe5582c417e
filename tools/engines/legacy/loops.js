var prices = { tea: 3, cake: 4 };
var total = 0;
for each (var price in prices) total += price;
for each (var size in ['small', 'large']) print(size);
print(total);
var waiting = ['first', 'second'];
function clear() { waiting = []; }
for each (var turn in waiting) { clear(); print(turn); }
