/**
 * Finds where the markup of components reads variables.
 *
 * Takes a JSON list of paths on standard input. Prints, for each file that its framework can parse, the names with
 * their offsets in bytes.
 */

import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { json } from "node:stream/consumers";
import * as astro from "./astro.js";
import type { Use } from "./code.js";
import * as svelte from "./svelte.js";
import * as vue from "./vue.js";

const READERS: Record<string, (source: string) => Use[]> = {
  ".astro": astro.uses,
  ".svelte": svelte.uses,
  ".vue": vue.uses,
};

function usesOf(path: string): [string, number][] {
  const text = readFileSync(path, "utf8");
  // Svelte leaves a byte order mark out of its offsets.
  const source = text.replace(/^\uFEFF/, "");
  const mark = text.length - source.length;
  // Character references, and code that a compiler adds, give places that do not hold the name.
  return READERS[extname(path)](source)
    .filter(({ name, start }) => start >= 0 && source.startsWith(name, start))
    .map(({ name, start }) => [name, Buffer.byteLength(text.slice(0, mark + start))]);
}

const found: Record<string, [string, number][]> = {};
for (const path of (await json(process.stdin)) as string[]) {
  try {
    found[path] = usesOf(path);
  } catch (error) {
    console.error(`left out ${path}: ${String(error).split("\n")[0]}`);
  }
}
console.log(JSON.stringify(found));
