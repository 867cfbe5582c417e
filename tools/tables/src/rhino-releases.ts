// What each later Rhino added. Debian has only 1.7.14, so the generator cannot ask them: these are the answers that
// 1.7.15 and 1.8.1 gave to the probes of rhino.ts, with the data that only an instance shows.

import { GLOBAL, limitConsole, words } from "./model.js";
import type { Tables } from "./model.js";

const TYPED_ARRAYS = `Float32Array Float64Array Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array
  Uint32Array`;

/** For each release, shapes and their new members. */
const ADDITIONS: Record<string, [string, string][]> = {
  "1.7.15": [
    [GLOBAL, "console"],
    ["Array", "at flat flatMap"],
    ["ObjectConstructor", "getOwnPropertyDescriptors hasOwn"],
    ["PromiseConstructor", "allSettled"],
    ["RegExp", "dotAll flags sticky"],
    ["String", "at replaceAll"],
    [TYPED_ARRAYS, "at"],
  ],
  "1.8": [
    [GLOBAL, "AggregateError Proxy Reflect"],
    ["AggregateError", "errors"],
    ["AggregateErrorConstructor", "(call) (new) prototype"],
    ["Array", "findLast findLastIndex toReversed toSorted toSpliced with"],
    ["Error", "cause"],
    ["MapConstructor ObjectConstructor", "groupBy"],
    ["PromiseConstructor", "any"],
    ["ProxyConstructor", "(new) revocable"],
    [
      "Reflect",
      `apply construct defineProperty deleteProperty get getOwnPropertyDescriptor getPrototypeOf has isExtensible
      ownKeys preventExtensions set setPrototypeOf`,
    ],
    ["String", "isWellFormed matchAll toWellFormed"],
    ["Symbol", "description"],
    ["SymbolConstructor", "matchAll"],
    [
      TYPED_ARRAYS,
      `copyWithin entries every fill filter find findIndex findLast findLastIndex forEach includes indexOf join keys
      lastIndexOf map reduce reduceRight reverse slice some sort toReversed toSorted values with`,
    ],
  ],
};

/** The same in both releases. */
const CONSOLE = words("assert count countReset debug error info log time timeEnd timeLog trace warn");

export function applyRhinoReleases(tables: Tables): void {
  for (const [release, additions] of Object.entries(ADDITIONS)) {
    for (const [shapes, names] of additions) {
      const members = words(shapes).flatMap((shape) => words(names).map((name) => tables.member(shape, name)));
      for (const member of members) member.rhinoRelease = release;
    }
  }
  tables.member(GLOBAL, "console").isOfRhinoShell = true;
  limitConsole(tables, "rhino", CONSOLE);
}
