export async function save(order) {
  await fetch('/orders', { method: 'POST', body: order });
}

export async function checkOut(order, label) {
  await order.ready;
  save({
    id: order.id,
    note: 'rush',
  });
  label.trim();
  if (order.gift) label.trim();
  label
    .replace('é', "😀")
    .toLowerCase();
	label.concat('a line that goes on for so long that its entry', 'is cut short in the middle of it');
  console.log('a long way before the finding, so that the start of its line is left out of the entry', totl);
}
