importPackage(java.util);

var settings = new Properties();
settings.setProperty('mode', 'Fast');

function describe(setting) {
  var mode = setting.getProperty('mode');
  print(mode.equals('Fast'), !mode.equals('Slow'), 'is ' + mode.equals(setting.size() ? 'Fast' : 'Fa' + 'st'));
  print(mode.equalsIgnoreCase('FAST') == true, !mode.equalsIgnoreCase('fa' + 'st'));
}
describe(settings);

var twice = function (n) n * 2;
try {
  throw twice(2);
} catch (e if e > 3) {
  print('large', e);
}
