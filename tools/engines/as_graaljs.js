// Makes Rhino as much like GraalJS as a moved script needs, so that what was not moved fails.

org.mozilla.javascript.Context.getCurrentContext().getWrapFactory().setJavaPrimitiveWrap(false);

var Java = (function (Adapter) {
  return {
    type: function (name) {
      java.lang.Class.forName(name);
      return Packages[name];
    },
    extend: function (type) {
      return function (body) {
        return new Adapter(type, body);
      };
    },
  };
})(JavaAdapter);

importClass = importPackage = JavaAdapter = undefined;
delete String.prototype.equals;
delete String.prototype.equalsIgnoreCase;
