// Nashorn and Windows Script Host, for which no data package exists.
// docs/engines.md says where these facts come from.

import globals from "globals";
import { GLOBAL, declare, standardMembers, words } from "./model.js";
import type { Host, Member, Shape, Tables } from "./model.js";

const GLOBALS: [Host, string[]][] = [
  // A ScriptEngine adds `context` and `engine`.
  ["nashorn", [...Object.keys(globals.nashorn), ...words("arguments context engine")]],
  ["wsh", Object.keys(globals.wsh)],
];

const TYPED_ARRAY = /^((Int|Uint)(8|16|32)|Uint8Clamped|Float(32|64))Array/;

/** What Nashorn has beyond ES5.1. Its strings are Java's, and have their methods. */
const NASHORN_EXTRAS: [RegExp, RegExp][] = [
  [/^globalThis$/, new RegExp(`${TYPED_ARRAY.source}|^ArrayBuffer$|^DataView$`)],
  [TYPED_ARRAY, /^(set|subarray|toString|buffer|byteLength|byteOffset|length|BYTES_PER_ELEMENT)$/],
  [/^ArrayBuffer/, /^(slice|isView|byteLength)$/],
  [/^DataView$/, /^([gs]et(Int|Uint|Float(?!16))|buffer|byte)/],
  [/^ObjectConstructor$/, /^setPrototypeOf$/],
  [/^Function$/, /^name$/],
  [/^String$/, /^(codePointAt|endsWith|repeat|replaceAll|startsWith|trimLeft|trimRight)$/],
];

/** What `--language=es6` adds. */
const NASHORN_ES6: [RegExp, RegExp][] = [
  [/^globalThis$/, /^((Weak)?(Map|Set)|Symbol)$/],
  [/^((Weak)?(Map|Set)|Symbol|SymbolConstructor|Iterator)$/, /./],
  [/^Array$/, /^(entries|keys|values)$/],
  [/^ObjectConstructor$/, /^getOwnPropertySymbols$/],
];

export function applyEngines(tables: Tables): void {
  for (const [shape, member] of standardMembers(tables)) {
    const isExtra = matches(NASHORN_EXTRAS, shape, member);
    const isEs5 = member.level <= 5 && member.name !== "Intl";
    const isEs6 = member.level === 2015 && matches(NASHORN_ES6, shape, member);
    place(member, "nashorn", isExtra || isEs5 || isEs6);
    if (isExtra) member.always.add("nashorn");
    place(member, "wsh", member.level === 3);
    place(member, "extendscript", member.level === 3);
  }
  for (const [host, names] of GLOBALS) {
    for (const name of names) declare(tables.shape(GLOBAL), name, "constant").hosts.add(host);
  }
}

function matches(patterns: [RegExp, RegExp][], shape: Shape, member: Member): boolean {
  return patterns.some(([owner, name]) => owner.test(shape.name) && name.test(member.name));
}

function place(member: Member, host: Host, isPresent: boolean): void {
  if (isPresent) member.hosts.add(host);
  else member.hosts.delete(host);
}
