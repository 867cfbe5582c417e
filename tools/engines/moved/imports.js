importPackage(java.util, java.awt.geom);
importPackage(java.text);
importPackage(java.util.zip)
importClass(java.io.File);

var names = new ArrayList(Arrays.asList('pear', 'apple'));
for each (var name in names) print(name);

var stock = new TreeMap();
stock.put('tea', 'three');
print(new AbstractMap$SimpleEntry('tea', stock.get('tea')));

function price(amount) {
  if (amount > 0) importPackage(java.math);
  return new BigDecimal(amount).setScale(2);
}
print(price(4), new File('a/b.txt').getName(), new Line2D.Double(0, 0, 3, 4).getP2().distance(0, 0));

var byLength = new JavaAdapter(Comparator, { compare: function (a, b) { return String(a).length - String(b).length; } });
print(Collections.min(names, byLength));
