/** The variables in Astro's markup, by way of the TSX that its compiler makes for editors. */

import { convertToTSX } from "@astrojs/compiler/sync";
import { nodesOf, origins, parseCode, readNames, type Use } from "./code.js";

export function uses(source: string): Use[] {
  const { code, map, metaRanges } = convertToTSX(source, { includeScripts: false, includeStyles: false });
  const program = parseCode(code, true);
  const origin = origins(map);
  const lineStarts = [0, ...[...source.matchAll(/\n/g)].map((it) => it.index + 1)];
  // A typo in only one of two tags would be a syntax error.
  const pairedTags = nodesOf(program).flatMap((it) =>
    it.type === "JSXElement" && it.closingElement ? [it.openingElement.name, it.closingElement.name] : [],
  );
  return readNames(program)
    .filter((it) => it.range[0] >= metaRanges.body.start && it.range[1] <= metaRanges.body.end)
    .filter((it) => !pairedTags.some((tag) => tag.range[0] === it.range[0]))
    .map((it) => {
      const { line, column } = origin(it);
      return { name: it.name, start: lineStarts[line - 1] + column };
    });
}
