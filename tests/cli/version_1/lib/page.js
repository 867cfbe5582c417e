Array.prototype.second = function () {
  return this[1];
};
function count() { visits = 1; }
count(); // jsvet-ignore native-override
// jsvet-ignore undefined-variable unfortunately everywhere uninitialised notwithstanding documentation
count(SHOP_ID);
