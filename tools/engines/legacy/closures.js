var shelf = {
  get titles() ['Emma', 'Ulysses'],
  first: function () this.titles[0],
  entry: function (title) ({ title: title })
};
shelf.titles.push('lost');
print(shelf.titles.length);
print(shelf.entry(shelf.first()).title);
print([1, 2].map(function (n) n * n).join(' '));
