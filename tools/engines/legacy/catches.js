function attempt(error) {
  try {
    throw error;
  } catch (e if e instanceof TypeError) {
    return 'type';
  } catch (e if e instanceof RangeError) {
    return 'range';
  } finally {
    print('done');
  }
}
print(attempt(new TypeError()));
print(attempt(new RangeError()));
try {
  print(attempt('other'));
} catch (e) {
  print('passed on: ' + e);
}
