/** Names and their places in plain JavaScript and TypeScript, and in what it was compiled from. */

import { SourceMap, type SourceMapPayload } from "node:module";
import { analyze, type ScopeManager } from "@typescript-eslint/scope-manager";
import { parse, simpleTraverse, type TSESTree } from "@typescript-eslint/typescript-estree";

/** A name on a line of a component. Lines count from 1. */
export interface Mention {
  name: string;
  line: number;
}

/** A name at an offset, in UTF-16 code units. */
export interface Use {
  name: string;
  start: number;
}

export function parseCode(code: string, jsx = false): TSESTree.Program {
  return parse(code, { range: true, loc: true, jsx });
}

export function nodesOf(root: TSESTree.Node): TSESTree.Node[] {
  const nodes: TSESTree.Node[] = [];
  simpleTraverse(root, { enter: (node) => nodes.push(node) });
  return nodes;
}

function scopesOf(program: TSESTree.Program): ScopeManager {
  return analyze(program, { sourceType: "module", lib: [], jsxPragma: null });
}

type Name = TSESTree.Identifier | TSESTree.JSXIdentifier;

export function freeNames(program: TSESTree.Program): Name[] {
  return (scopesOf(program).globalScope?.through ?? []).map((it) => it.identifier);
}

/** Every place where a variable is read, whether or not the code declares it. */
export function readNames(program: TSESTree.Program): Name[] {
  const references = scopesOf(program).scopes.flatMap((scope) => scope.references);
  return references.filter((it) => it.isRead() && !it.isTypeReference).map((it) => it.identifier);
}

/** The variables read by an expression, or a handler's statements, that starts at `start`. */
export function usesIn(code: string, start: number): Use[] {
  const read = (before: string, after: string): Use[] =>
    readNames(parseCode(before + code + after)).map((it) => ({
      name: it.name,
      start: start + it.range[0] - before.length,
    }));
  try {
    return read("(", "\n)");
  } catch {
    return read("", "");
  }
}

/** Leads from a node of compiled code to its place in the source, with a column that counts from 0. */
export function origins(map: object): (node: TSESTree.Node) => TSESTree.Position {
  const entries = new SourceMap(map as SourceMapPayload);
  return ({ loc: { start } }) => {
    const entry = entries.findEntry(start.line - 1, start.column);
    return "originalLine" in entry
      ? { line: entry.originalLine + 1, column: entry.originalColumn }
      : { line: 0, column: 0 };
  };
}
