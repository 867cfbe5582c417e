/**
 * Compares the names that jsvet leaves unresolved in markup with those that Vue's and Svelte's compilers leave.
 *
 * Usage: compare.js JSVET PROJECT...
 *
 * Both must have the same names on the same lines. Where Vue's compiler cannot know all the members of a component,
 * it leaves too many, so there only jsvet's names must be among the compiler's.
 */

import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Mention } from "./code.js";
import * as svelte from "./svelte.js";
import * as vue from "./vue.js";

interface Finding {
  file: string;
  start: { line: number; column: number };
  end: { column: number };
}

/** The code of a project's fixtures by their paths, without the markers of expected findings. */
function sourcesOf(project: string): Map<string, string> {
  const files = readdirSync(project, { recursive: true, encoding: "utf8" }).sort();
  return new Map(
    files
      .filter((file) => /\.(vue|svelte|js|ts)$/.test(file))
      .map((file) => [file, readFileSync(join(project, file), "utf8").replace(/ \/\/~.*/g, "")]),
  );
}

function runJsvet(jsvet: string, project: string, sources: Map<string, string>): Finding[] {
  const copy = mkdtempSync(join(tmpdir(), "jsvet-markup-"));
  try {
    cpSync(project, copy, { recursive: true });
    sources.forEach((source, file) => writeFileSync(join(copy, file), source));
    const options = ["--select", "undefined-variable", "--format", "json", "."];
    const run = spawnSync(jsvet, options, { cwd: copy, encoding: "utf8" });
    if (run.status !== 0 && run.status !== 1) throw run.error ?? new Error(run.stderr);
    return (JSON.parse(run.stdout) as { diagnostics: Finding[] }).diagnostics;
  } finally {
    rmSync(copy, { recursive: true });
  }
}

function mentionOf({ start, end }: Finding, source: string): Mention {
  const characters = [...source.split("\n")[start.line - 1]];
  // Vue reads the shorthand `:row-count` as `rowCount`.
  const written = characters.slice(start.column - 1, end.column - 1).join("");
  return { name: written.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()), line: start.line };
}

function askCompiler(path: string, unresolved: () => Mention[]): Mention[] {
  try {
    return unresolved();
  } catch (cause) {
    throw new Error(`${path} does not compile`, { cause });
  }
}

function labels(mentions: Mention[]): string[] {
  return [...new Set(mentions.map(({ line, name }) => `${line}: \`${name}\``))];
}

function main(jsvet: string, projects: string[]): number {
  const agreed = { vue: 0, svelte: 0 };
  const disagreements: string[] = [];
  for (const project of projects) {
    const sources = sourcesOf(project);
    const findings = runJsvet(jsvet, project, sources);
    const scripts = [...sources].filter(([file]) => /\.[jt]s$/.test(file)).map(([, source]) => source);
    for (const [file, source] of sources) {
      const framework = file.split(".").pop();
      if (framework !== "vue" && framework !== "svelte") continue;
      const path = join(project, file);
      const theirs = labels(askCompiler(path, () => ({ vue, svelte })[framework].unresolved(source)));
      const mentions = findings.filter((it) => it.file === file).map((it) => mentionOf(it, source));
      // The compiler cannot tell which `$` names Vue and its plugins provide.
      const ours = labels(mentions.filter((it) => framework !== "vue" || !it.name.startsWith("$")));
      const blindSpot = framework === "vue" ? vue.blindSpot(source, scripts) : undefined;
      if (blindSpot) console.log(`${path} is compared one way, since ${blindSpot}`);
      for (const label of ours) {
        if (theirs.includes(label)) agreed[framework] += 1;
        else disagreements.push(`${path}:${label} is unresolved only for jsvet`);
      }
      const missed = blindSpot ? [] : theirs.filter((label) => !ours.includes(label));
      disagreements.push(...missed.map((label) => `${path}:${label} is unresolved only for the compiler`));
    }
  }
  disagreements.forEach((line) => console.log(line));
  console.log(`${agreed.vue} names agree in Vue and ${agreed.svelte} in Svelte; ${disagreements.length} disagree`);
  return agreed.vue > 0 && agreed.svelte > 0 && disagreements.length === 0 ? 0 : 1;
}

process.exitCode = main(resolve(process.argv[2]), process.argv.slice(3));
