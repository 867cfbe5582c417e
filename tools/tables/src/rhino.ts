// Asks the installed Rhino what it has. The committed tables are from Debian's 1.7.14.

import { execFileSync } from "node:child_process";
import { GLOBAL, declare, standardMembers } from "./model.js";
import type { Member, Shape, Tables } from "./model.js";

/** Shapes whose prototype is not where their name suggests, or lacks what each instance has. */
const SAMPLES: Record<string, string> = { [GLOBAL]: "this", Iterator: "[].keys()", RegExp: "/a/" };

/** The shell's, but also those of any host that uses `ImporterTopLevel`, as Rhino's `ScriptEngine` does. */
const IMPORTERS = ["importClass", "importPackage"];

export function applyRhino(tables: Tables): void {
  const members = standardMembers(tables);
  const probes = JSON.stringify(members.map(([shape, member]) => probe(shape, member)));
  const answers = run(
    `${probes}.map(function (code) { try { return (0, eval)(code); } catch (e) { return false; } })`,
  ) as boolean[];
  members.forEach(([, member], index) => {
    if (answers[index]) member.always.add("rhino");
    else member.hosts.delete("rhino");
  });
  const embedded = run(
    "Object.getOwnPropertyNames(org.mozilla.javascript.Context.getCurrentContext().initStandardObjects())",
  ) as string[];
  // The shell defines `arguments` only when it runs a file.
  for (const name of [...(run("Object.getOwnPropertyNames(this)") as string[]), "arguments"]) {
    const member = declare(tables.shape(GLOBAL), name, "constant");
    member.hosts.add("rhino");
    member.always.add("rhino");
    member.isOfRhinoShell = !embedded.includes(name) && !IMPORTERS.includes(name);
  }
}

function probe(shape: Shape, member: Member): string {
  const isInstance = shape.kind === "instance";
  const holder =
    SAMPLES[shape.name] ?? (isInstance ? `${shape.name}.prototype` : shape.name.replace(/Constructor$/, ""));
  // Data such as an error's `stack` is on the instances, so the prototype cannot tell.
  const isOnInstances = isInstance && !(shape.name in SAMPLES) && member.kind !== "function" && member.level <= 2015;
  const comesWithShape = member.name.startsWith("(") || isOnInstances;
  return comesWithShape ? `Boolean(${holder})` : `"${member.name}" in ${holder}`;
}

function run(expression: string): unknown {
  const input = `print(JSON.stringify(${expression}))`;
  return JSON.parse(execFileSync("rhino", ["-version", "200", "-opt", "-1", "-e", input], { encoding: "utf8" }));
}
