// The classes that scripts use most, from the installed JDK. The committed tables are from 17.

import { execFileSync } from "node:child_process";
import { realpathSync } from "node:fs";
import path from "node:path";
import { CONSTRUCT, UNKNOWN, declare, words } from "./model.js";
import type { Member, Shape, Tables } from "./model.js";

const PACKAGES =
  words(`java.io java.lang java.lang.reflect java.math java.net java.nio java.nio.charset java.nio.file java.security
  java.sql java.text java.time java.time.format java.util java.util.concurrent java.util.concurrent.atomic
  java.util.concurrent.locks java.util.function java.util.logging java.util.regex java.util.stream java.util.zip`);
const OBJECT = "java.lang.Object";
const WHOLE = words("byte int long short");
const PRIMITIVES = new Map([
  ...[...WHOLE, "double", "float"].map((name) => [name, "Number"] as const),
  ["boolean", "Boolean"],
  ["void", "void"],
]);

interface JavaClass {
  name: string;
  isInterface: boolean;
  supertypes: string[];
  declarations: Declaration[];
}

interface Declaration {
  name: string;
  type: string;
  isStatic: boolean;
  /** Absent for a field. */
  parameters?: string[];
}

export function addJdk(tables: Tables): void {
  const classes = new Map(readClasses().map((found) => [found.name, found]));
  // A supertype's shape comes first, so that a subtype can leave out what it inherits.
  const add = (found: JavaClass): void => {
    if (tables.shapes.has(found.name)) return;
    const parent = found.supertypes
      .map((name) => classes.get(name))
      .find((other) => other?.isInterface === found.isInterface);
    const base = parent ?? (found.name === OBJECT ? undefined : classes.get(OBJECT));
    if (base) add(base);
    const shape = tables.add(found.name, found.isInterface ? "java-interface" : "java-class", "jdk");
    shape.parent = base?.name;
    declareAll(
      shape,
      inherited(found, classes).filter(({ isStatic }) => !isStatic),
      classes,
    );
    for (const member of shape.members.values()) {
      if (isSame(member, tables.find(shape.parent, member.name))) shape.members.delete(member.name);
    }
    const statics = found.declarations.filter(({ isStatic, name }) => isStatic && name !== CONSTRUCT);
    if (statics.length > 0) declareAll(tables.add(`static:${found.name}`, "object", "jdk"), statics, classes);
  };
  classes.forEach(add);
}

/** A line for each standard package: its name, then those of its public classes. */
export function listJdkPackages(): string {
  const isStandard = (file: string): boolean => /^(javax?|org\/(ietf|w3c|xml))\/[\w/]*\/[A-Z]\w*\.class$/.test(file);
  const listing = describe(classFiles().filter(isStandard));
  const packages = new Map<string, string[]>();
  for (const [, owner, name] of listing.matchAll(/^public .*?(?:class|interface) ([\w.]+)\.(\w+)/gm)) {
    packages.set(owner, [...(packages.get(owner) ?? []), name]);
  }
  const lines = [...packages].map(([owner, names]) => `${owner} ${names.toSorted().join(" ")}\n`);
  return lines.toSorted().join("");
}

function run(command: string, ...rest: string[]): string {
  return execFileSync(command, rest, { encoding: "utf8", maxBuffer: 1 << 27 });
}

function classFiles(): string[] {
  const home = path.resolve(realpathSync(run("which", "javap").trim()), "../..");
  return words(run("jimage", "list", path.join(home, "lib/modules")));
}

function describe(files: string[]): string {
  const names = files.map((file) => file.replace(".class", "").replaceAll("/", "."));
  return withoutGenerics(run("javap", "-public", ...names));
}

function readClasses(): JavaClass[] {
  const wanted = classFiles().filter(
    (file) =>
      PACKAGES.includes(path.dirname(file).replaceAll("/", ".")) &&
      /^[A-Z]\w*(\$[A-Z]\w*)?\.class$/.test(path.basename(file)),
  );
  return [...describe(wanted).matchAll(/^public .*?(class|interface) (\S+)(.*)\{\n([^}]*)\}/gm)].map(
    ([, kind, name, rest, body]) => ({
      name,
      isInterface: kind === "interface",
      supertypes: rest.replace(/permits.*/, "").match(/java\.[\w.$]+/g) ?? [],
      declarations: [...body.matchAll(/^ *(.*?) ?([\w.$]+)(?:\((.*)\).*)?;$/gm)].map(readDeclaration),
    }),
  );
}

function withoutGenerics(text: string): string {
  const stripped = text.replace(/<[^<>]*>/g, "");
  return stripped === text ? text : withoutGenerics(stripped);
}

function readDeclaration([, head, name, parameters]: (string | undefined)[]): Declaration {
  const modifiers = words(head ?? "");
  const isConstructor = name?.includes(".") ?? true;
  return {
    name: isConstructor || name === undefined ? CONSTRUCT : name,
    type: modifiers.at(-1) ?? UNKNOWN,
    isStatic: isConstructor || modifiers.includes("static"),
    parameters: parameters?.split(", ").filter(Boolean),
  };
}

/** The declarations of a class and its supertypes. Of those with one signature the first, most specific, counts. */
function inherited(found: JavaClass, classes: Map<string, JavaClass>): Declaration[] {
  const names = found.name === OBJECT ? [] : [...found.supertypes, OBJECT];
  const all = [
    ...found.declarations,
    ...names.flatMap((name) => classes.get(name) ?? []).flatMap((other) => inherited(other, classes)),
  ];
  const bySignature = new Map(all.toReversed().map((one) => [`${one.name}(${String(one.parameters)})`, one]));
  return [...bySignature.values()];
}

function declareAll(shape: Shape, declarations: Declaration[], classes: Map<string, JavaClass>): void {
  const resultOf = (overloads: Declaration[]): string => {
    const [first, ...others] = new Set(overloads.map(({ type }) => notation(type, classes)));
    return others.length === 0 ? first : UNKNOWN;
  };
  for (const name of new Set(declarations.map((one) => one.name))) {
    const overloads = declarations.filter((one) => one.name === name);
    const lists = overloads.flatMap(({ parameters }) => (parameters ? [parameters] : []));
    const member = declare(
      shape,
      name,
      lists.length === overloads.length ? "function" : "constant",
      resultOf(overloads),
    );
    const isWholeAt = (index: number): boolean =>
      lists.some((list) => index < list.length) &&
      lists.every((list) => WHOLE.includes(list.at(index) ?? (list.at(-1)?.endsWith("...") ? "" : "int")));
    member.whole = [0, 1, 2, 3].filter(isWholeAt);
    // `System.getenv()` gives a map and `System.getenv(name)` a string.
    for (const count of new Set(member.type === UNKNOWN ? lists.map((list) => list.length) : [])) {
      const result = resultOf(overloads.filter(({ parameters }) => parameters?.length === count));
      if (result !== UNKNOWN && !lists.flat().some((type) => type.endsWith("...")))
        declare(shape, `${name}/${String(count)}`, "function", result);
    }
  }
}

function notation(type: string, classes: Map<string, JavaClass>): string {
  if (type.endsWith("[]")) return `[${notation(type.slice(0, -2), classes)}]`;
  // Engines differ on whether a boxed number or character stays a Java object.
  const isVague =
    type === OBJECT ||
    /^java\.lang\.(Boolean|Byte|Character|CharSequence|Double|Float|Integer|Long|Number|Short)$/.test(type);
  return PRIMITIVES.get(type) ?? (classes.has(type) && !isVague ? type : UNKNOWN);
}

function isSame(member: Member, other: Member | undefined): boolean {
  return member.kind === other?.kind && member.type === other.type && String(member.whole) === String(other.whole);
}
