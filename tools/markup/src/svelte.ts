/** What Svelte's compiler makes of the names in a component's markup. */

import globals from "globals";
import { compile, parse } from "svelte/compiler";
import { freeNames, origins, parseCode, usesIn, type Mention, type Use } from "./code.js";

const REAL_GLOBALS = new Set(Object.keys({ ...globals.builtin, ...globals.browser }));
const RUNES = new Set(["derived", "effect", "props", "state"]);

/** The names that nothing declares in the compiled component, which the browser does not have either. */
export function unresolved(source: string): Mention[] {
  // The compiler refuses a fixture that mixes `export let` with runes, unless it is told that there are none.
  // It then takes each rune for a store.
  const runes = /\bexport let\b/.test(source) ? false : undefined;
  const { js } = compile(source, { generate: "client", runes, experimental: { async: true } });
  const origin = origins(js.map);
  return freeNames(parseCode(js.code))
    .filter((it) => !REAL_GLOBALS.has(it.name) && !(runes === false && RUNES.has(it.name)))
    .map((it) => ({ name: it.name, line: origin(it).line }));
}

interface Node {
  type?: string;
  name?: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

const CODE_FIELDS = new Set(["expression", "test", "key", "tag", "init", "identifiers"]);
// Their `expression` declares names.
const DECLARING = new Set(["SnippetBlock", "LetDirective"]);
const NAMING_A_VARIABLE = new Set(["UseDirective", "TransitionDirective", "AnimateDirective"]);

export function uses(source: string): Use[] {
  const visit = (value: unknown, isCode: boolean): Use[] => {
    if (Array.isArray(value)) return value.flatMap((it) => visit(it, isCode));
    if (typeof value !== "object" || value === null) return [];
    const node = value as Node;
    if (isCode) return usesIn(source.slice(node.start, node.end), node.start);
    // A pattern declares names, and its `key` is no variable.
    if (node.type?.endsWith("Pattern")) return [];
    const inner = Object.entries(node).flatMap(([field, child]) =>
      field === "expression" && DECLARING.has(node.type ?? "") ? [] : visit(child, CODE_FIELDS.has(field)),
    );
    return [...inName(node, source), ...inner];
  };
  // A style may be in a language that only a preprocessor reads.
  const unstyled = source.replace(/^<style\b[^]*?<\/style>/gm, (style) => " ".repeat(style.length));
  return visit(parse(unstyled, { modern: true }).fragment, false);
}

function inName({ type = "", name = "", start, end }: Node, source: string): Use[] {
  const variable = name.split(".")[0];
  if (NAMING_A_VARIABLE.has(type)) return [{ name: variable, start: source.indexOf(":", start) + 1 }];
  // A typo in only one of two tags would be a syntax error.
  return type === "Component" && source.endsWith("/>", end) ? [{ name: variable, start: start + 1 }] : [];
}
