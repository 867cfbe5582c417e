// What calling each built-in does. Whatever is not listed here may do anything.
// A name that its shape does not declare is an error, so the list cannot go stale unnoticed.

import { CALL, CONSTRUCT, GLOBAL, words } from "./model.js";
import type { Effect, Tables } from "./model.js";

/** Keyed by one or more shapes. A name that ends in `*` stands for the shape's own functions that begin so. */
type Effects = Record<string, Partial<Record<Effect, string>>>;

const TYPED_ARRAYS = `Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float16Array Float32Array
  Float64Array BigInt64Array BigUint64Array`;
const ERRORS =
  "Error AggregateError EvalError RangeError ReferenceError SuppressedError SyntaxError TypeError URIError";
const FORMATTERS = `Intl.Collator Intl.DateTimeFormat Intl.DisplayNames Intl.ListFormat Intl.NumberFormat Intl.PluralRules
  Intl.RelativeTimeFormat Intl.Segmenter`;
const ITERATION = "entries keys values";

const ECMASCRIPT: Effects = {
  [GLOBAL]: {
    computes: "encodeURI encodeURIComponent escape isFinite isNaN parseFloat parseInt unescape",
    validates: "decodeURI decodeURIComponent",
  },
  Object: {
    computes: "hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf __lookup*",
    "changes-this": "__define*",
  },
  ObjectConstructor: {
    computes: `${CALL} ${CONSTRUCT} ${ITERATION} create fromEntries get* hasOwn is*`,
    "calls-back": "groupBy",
    "changes-first": "assign defineProperties defineProperty freeze preventExtensions seal setPrototypeOf",
  },
  Function: { computes: "bind toString" },
  FunctionConstructor: { validates: `${CALL} ${CONSTRUCT}` },
  [`Array ${TYPED_ARRAYS}`]: {
    computes: `${ITERATION} at includes indexOf join lastIndexOf slice toLocaleString toReversed toString with`,
    "calls-back": "every filter find* forEach map reduce* some toSorted",
    "changes-this": "copyWithin fill reverse sort",
  },
  Array: {
    computes: "concat flat toSpliced",
    "calls-back": "flatMap",
    "changes-this": "pop push shift splice unshift",
  },
  [TYPED_ARRAYS]: { computes: "subarray", "changes-this": "set*" },
  [constructors(`Array ${TYPED_ARRAYS}`)]: { computes: `${CONSTRUCT} of`, "calls-back": "from" },
  ArrayConstructor: { computes: `${CALL} isArray` },
  Uint8Array: { computes: "toBase64 toHex" },
  Uint8ArrayConstructor: { validates: "fromBase64 fromHex" },
  "ArrayBuffer SharedArrayBuffer": { computes: "slice" },
  ArrayBufferConstructor: { computes: "isView" },
  DataView: { computes: "get*", "changes-this": "set*" },
  "String Number Boolean BigInt Symbol Math": { computes: "*" },
  String: { "calls-back": "replace replaceAll" },
  "StringConstructor NumberConstructor BooleanConstructor": { computes: "*" },
  BigIntConstructor: { computes: "asIntN asUintN", validates: CALL },
  SymbolConstructor: { computes: `${CALL} keyFor` },
  Date: { computes: "get* to* valueOf", "changes-this": "set*" },
  DateConstructor: { computes: "*" },
  RegExp: { "changes-this": "compile exec test" },
  RegExpConstructor: { computes: "escape", validates: `${CALL} ${CONSTRUCT}` },
  JSON: { computes: "isRawJSON", "calls-back": "stringify", validates: "parse rawJSON" },
  [constructors(ERRORS)]: { computes: `${CALL} ${CONSTRUCT}` },
  ErrorConstructor: { computes: "isError", "changes-first": "captureStackTrace" },
  [constructors("Map Set WeakMap WeakSet WeakRef ArrayBuffer SharedArrayBuffer DataView Proxy")]: {
    computes: CONSTRUCT,
  },
  "Map WeakMap": { computes: "get has", "changes-this": "delete getOrInsert* set" },
  "Set WeakSet": { computes: "has", "changes-this": "add delete" },
  "Map Set": { computes: ITERATION, "calls-back": "forEach", "changes-this": "clear" },
  MapConstructor: { "calls-back": "groupBy" },
  Set: { computes: "difference intersection is* symmetricDifference union" },
  WeakRef: { computes: "deref" },
  // The helpers that return an iterator are lazy. The others run their source, which may be a generator.
  Iterator: { computes: "drop filter flatMap map take" },
  PromiseConstructor: { computes: "resolve withResolvers" },
  // `Reflect.get` is left out: proxies call it for the sake of a getter.
  Reflect: {
    computes: "getOwnPropertyDescriptor getPrototypeOf has isExtensible ownKeys",
    "changes-first": "defineProperty deleteProperty preventExtensions setPrototypeOf",
  },
  Atomics: { computes: "isLockFree load" },
  Intl: { computes: "supportedValuesOf", validates: "getCanonicalLocales" },
  [constructors(`${FORMATTERS} Intl.Locale`)]: { validates: "*" },
  [`${FORMATTERS} Intl.Locale Intl.Segments`]: { computes: "*" },
};

const WEB: Effects = {
  [GLOBAL]: {
    computes: "btoa getSelection matchMedia",
    validates: "atob structuredClone",
    flushes: "getComputedStyle",
  },
  "Document DocumentFragment Element": { computes: "querySelector querySelectorAll" },
  "Document DocumentFragment": { computes: "getElementById" },
  "Document Element": { computes: "getElementsBy*" },
  Document: {
    computes: `createAttribute* createCDATASection createComment createDocumentFragment createElement* createEvent createNodeIterator
      createRange createTextNode createTreeWalker getSelection hasFocus importNode queryCommand*`,
    flushes: "elementFromPoint elementsFromPoint",
  },
  Node: { computes: "cloneNode compareDocumentPosition contains getRootNode hasChildNodes is* lookup*" },
  Element: {
    computes: "closest getAttribute* getHTML hasAttribute* matches",
    flushes: "checkVisibility getBoundingClientRect getClientRects",
  },
  SVGGraphicsElement: { flushes: "getBBox getCTM getScreenCTM" },
  Range: {
    computes: "cloneContents cloneRange compare* intersectsNode isPointInRange toString",
    flushes: "getBoundingClientRect getClientRects",
  },
  Selection: { computes: "containsNode getRangeAt toString" },
  "NodeList HTMLCollection NamedNodeMap DOMTokenList FileList": { computes: "item" },
  HTMLCollection: { computes: "namedItem" },
  NamedNodeMap: { computes: "getNamedItem*" },
  "NodeList DOMTokenList FormData Headers URLSearchParams": { computes: ITERATION, "calls-back": "forEach" },
  DOMTokenList: { computes: "contains supports toString" },
  // Reading a computed style is the usual way to make a transition start.
  CSSStyleDeclaration: { flushes: "getPropertyValue" },
  CSS: { computes: "escape supports" },
  Storage: { computes: "getItem key" },
  "FormData Headers URLSearchParams": { computes: "get* has", "changes-this": "append delete set" },
  URLSearchParams: { computes: "toString", "changes-this": "sort" },
  URL: { computes: "toJSON toString" },
  URLConstructor: { computes: "canParse parse", validates: CONSTRUCT },
  Location: { computes: "toString" },
  Blob: { computes: "slice" },
  TextEncoder: { computes: "encode" },
  // With `fatal` it throws, and with `stream` it keeps state, so `TextDecoder.decode` is left out.
  DOMParser: { computes: "parseFromString" },
  XMLSerializer: { computes: "serializeToString" },
  XMLHttpRequest: { computes: "getAllResponseHeaders getResponseHeader" },
  HTMLCanvasElement: { validates: "toDataURL" },
  HTMLMediaElement: { computes: "canPlayType" },
  CanvasRenderingContext2D: {
    computes: "createConicGradient createImageData createLinearGradient createRadialGradient isPointIn* measureText",
  },
  DataTransfer: { computes: "getData" },
  Event: { computes: "composedPath" },
  "KeyboardEvent MouseEvent": { computes: "getModifierState" },
  Performance: { computes: "getEntries* now" },
  Crypto: { computes: "randomUUID", "changes-first": "getRandomValues" },
  ResponseConstructor: { computes: "error json redirect" },
  [constructors(`AbortController Blob CustomEvent DOMException DOMParser Event File Headers KeyboardEvent MouseEvent Response
    TextEncoder URLSearchParams XMLSerializer`)]: { computes: CONSTRUCT },
  [constructors("Request TextDecoder")]: { validates: CONSTRUCT },
};

const NODE: Effects = {
  BufferConstructor: { computes: "alloc* byteLength compare concat from is* of" },
  Buffer: {
    computes: "compare equals includes indexOf lastIndexOf read* slice subarray toJSON toString",
    "changes-this": "fill swap* write*",
    "changes-first": "copy",
  },
  "path querystring util/types": { computes: "*" },
  url: { computes: "domainTo* format pathToFileURL resolve urlToHttpOptions", validates: "fileURLToPath parse" },
  util: {
    computes:
      "callbackify format formatWithOptions isDeepStrictEqual stripVTControlCharacters styleText toUSVString promisify inspect",
  },
  os: {
    computes: `arch availableParallelism cpus endianness freemem homedir hostname loadavg machine platform release tmpdir totalmem type
      uptime version`,
  },
  fs: { computes: "existsSync" },
  "fs.Stats fs.Dirent": { computes: "is*" },
  net: { computes: "isIP*" },
  crypto: { computes: "randomUUID timingSafeEqual" },
  "NodeJS.Process": { computes: "cwd uptime" },
  "NodeJS.HRTime": { computes: "*" },
  EventEmitter: { computes: "eventNames getMaxListeners listenerCount listeners rawListeners" },
};

export function applyEffects(tables: Tables): void {
  const unknown: string[] = [];
  for (const [shapes, effects] of [ECMASCRIPT, WEB, NODE].flatMap((group) => Object.entries(group))) {
    for (const shape of words(shapes)) {
      for (const [effect, patterns] of Object.entries(effects) as [Effect, string][]) {
        unknown.push(
          ...words(patterns)
            .filter((pattern) => !mark(tables, shape, pattern, effect))
            .map((pattern) => `${shape}.${pattern}`),
        );
      }
    }
  }
  if (unknown.length > 0) throw new Error(`no such function: ${unknown.join(", ")}`);
  inheritEffects(tables);
}

function mark(tables: Tables, shape: string, pattern: string, effect: Effect): boolean {
  const matches = (name: string): boolean =>
    pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
  const members = [...tables.shape(shape).members.values()].filter(({ name }) => matches(name));
  // A function with members of its own, such as `util.inspect`, is a shape that can be called.
  const callables = members.map((member) =>
    member.kind === "function" ? member : tables.shapes.get(member.type)?.members.get(CALL),
  );
  const functions = callables
    .filter((member) => member !== undefined)
    .filter((member) => !pattern.endsWith("*") || members.includes(member));
  for (const member of functions) member.effect = effect;
  return functions.length > 0;
}

/** The web's interfaces redeclare a method only to narrow its type. */
function inheritEffects(tables: Tables): void {
  for (const shape of [...tables.shapes.values()].filter(({ kind }) => kind === "dom")) {
    for (const member of [...shape.members.values()].filter(({ kind }) => kind === "function")) {
      member.effect ??= tables.find(shape.parent, member.name)?.effect;
    }
  }
}

function constructors(shapes: string): string {
  return words(shapes)
    .map((shape) => `${shape}Constructor`)
    .join(" ");
}
