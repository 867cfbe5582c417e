// What TypeScript's declarations leave out, or say in a way that would mislead a linter.

import { GLOBAL, UNKNOWN, declare, words } from "./model.js";
import type { Tables } from "./model.js";

/** Shape, edition, result, and the functions that TypeScript does not declare. */
const MISSING: [string, number, string, string][] = [
  ["Date", 3, "Number", "getYear setYear"],
  ["Date", 3, "String", "toGMTString"],
  ["Date", Infinity, UNKNOWN, "toTemporalInstant"],
  ["Object", 5, "void", "__defineGetter__ __defineSetter__"],
  ["Object", 5, "Function", "__lookupGetter__ __lookupSetter__"],
  ["RegExpConstructor", 2025, "String", "escape"],
  ["IteratorConstructor", 2026, "Iterator", "concat"],
  ["IteratorConstructor", Infinity, "Iterator", "zip zipKeyed"],
  ["JSON", 2026, UNKNOWN, "rawJSON isRawJSON"],
  ["Map", 2026, UNKNOWN, "getOrInsert getOrInsertComputed"],
  ["WeakMap", 2026, UNKNOWN, "getOrInsert getOrInsertComputed"],
  ["Math", 2026, "Number", "sumPrecise"],
  ["Uint8Array", 2026, "String", "toBase64 toHex"],
  ["Uint8Array", 2026, UNKNOWN, "setFromBase64 setFromHex"],
  ["Uint8ArrayConstructor", 2026, "Uint8Array", "fromBase64 fromHex"],
];

/** The editions that took in what TypeScript still files under `esnext`. */
const EDITIONS: [string, number, string][] = [
  ["Set", 2025, "union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom"],
  ["Iterator", 2025, "drop every filter find flatMap forEach map reduce some take toArray"],
  ["IteratorConstructor", 2025, "from prototype"],
  ["PromiseConstructor", 2025, "try"],
  ["Math", 2025, "f16round"],
  ["DataView", 2025, "getFloat16 setFloat16"],
  ["Atomics", 2024, "waitAsync"],
  ["ArrayConstructor", 2026, "fromAsync"],
  ["ErrorConstructor", 2026, "isError"],
];

/** Declared as methods or read-only, yet meant to be assigned. */
const WRITABLE: Record<string, string> = {
  [GLOBAL]: "event location name opener status",
  ErrorConstructor: "prepareStackTrace stackTraceLimit",
  Function: "displayName prototype",
  Object: "__proto__",
  "Stream.Readable": "_read _destroy _construct",
  "Stream.Writable": "_write _writev _final _destroy _construct",
  "Stream.Transform": "_transform _flush",
};

/** Types that are declared too loosely, or as `void` although some hosts return a value. */
const RESULTS: [string, string, string][] = [
  ["Function", "bind", "Function"],
  ["ObjectConstructor", "prototype", "Object"],
  ["fs", "statSync lstatSync fstatSync", "fs.Stats"],
  [GLOBAL, "setTimeout setInterval", UNKNOWN],
  ["Element", "scroll scrollBy scrollIntoView scrollTo", UNKNOWN],
  [GLOBAL, "scroll scrollBy scrollTo", UNKNOWN],
];

export function applyCorrections(tables: Tables): void {
  for (const [shape, level, result, names] of MISSING) {
    for (const name of words(names)) declare(tables.shape(shape), name, "function", result).level = level;
  }
  for (const [shape, level, names] of EDITIONS) {
    for (const name of words(names)) tables.member(shape, name).level = level;
  }
  for (const [shape, names] of Object.entries(WRITABLE)) {
    for (const name of words(names)) {
      const member = declare(tables.shape(shape), name, "writable");
      if (member.kind === "function") member.type = "Function";
      member.kind = "writable";
    }
  }
  for (const [shape, names, result] of RESULTS) {
    for (const name of words(names)) tables.member(shape, name).type = result;
  }
  for (const name of words("globalThis global self window"))
    declare(tables.shape(GLOBAL), name, "constant").type = GLOBAL;
  // Another frame's global object has the same members, but they are not this realm's.
  for (const shape of tables.shapes.values()) {
    for (const member of shape.members.values()) {
      const isOwnRealm = shape.name === GLOBAL && words("globalThis global self window").includes(member.name);
      if (!isOwnRealm) member.type = member.type.replace(GLOBAL, UNKNOWN);
    }
    if (shape.kind === "instance" && shape.origin === "web" && tables.shapes.has(`${shape.name}Constructor`))
      shape.kind = "dom";
  }
  for (const name of words("Math JSON Atomics Console")) tables.shape(name).kind = "object";
}
