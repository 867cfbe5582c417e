// The tables in memory. data/builtins/README.md explains each field.

export const MODERN_HOSTS = ["browser", "worker", "node", "deno", "bun", "graaljs", "none"] as const;
export const HOSTS = [...MODERN_HOSTS, "nashorn", "rhino", "extendscript", "wsh", "ie8"] as const;
export type Host = (typeof HOSTS)[number];

export type Origin = "ecmascript" | "web" | "node" | "globals" | "libraries" | "jdk";
export type Effect = "computes" | "calls-back" | "validates" | "flushes" | "changes-this" | "changes-first";

export const GLOBAL = "globalThis";
export const UNKNOWN = "?";
export const CALL = "(call)";
export const CONSTRUCT = "(new)";

export interface Shape {
  name: string;
  kind: "instance" | "dom" | "object" | "library" | "java-class" | "java-interface";
  origin: Origin;
  parent?: string;
  members: Map<string, Member>;
}

export interface Member {
  name: string;
  kind: "constant" | "writable" | "function";
  /** Its value, or for a function its result. */
  type: string;
  origin: Origin;
  effect?: Effect;
  /** The edition of ECMAScript that added it: 3, 5, a year, or Infinity for a proposal. */
  level: number;
  /** The hosts that have it from that level on. */
  hosts: Set<Host>;
  /** The hosts that have it whatever their level. */
  always: Set<Host>;
  /** The release after 1.7.14 that brought it to Rhino. */
  rhinoRelease?: string;
  /** An embedded Rhino does not have it. */
  isOfRhinoShell?: boolean;
  /** The positions at which a Java method takes only whole numbers. */
  whole?: number[];
}

export class Tables {
  readonly shapes = new Map<string, Shape>();

  /** Adds a shape, unless one of that name is there already. */
  add(name: string, kind: Shape["kind"], origin: Origin): Shape {
    const shape = this.shapes.get(name) ?? { name, kind, origin, members: new Map<string, Member>() };
    this.shapes.set(name, shape);
    return shape;
  }

  shape(name: string): Shape {
    const shape = this.shapes.get(name);
    if (!shape) throw new Error(`no shape is named ${name}`);
    return shape;
  }

  /** The shape and all that it inherits from, nearest first. */
  lineage(name: string | undefined): Shape[] {
    const shape = name === undefined ? undefined : this.shapes.get(name);
    return shape ? [shape, ...this.lineage(shape.parent)] : [];
  }

  find(shape: string | undefined, name: string): Member | undefined {
    return this.lineage(shape)
      .find((owner) => owner.members.has(name))
      ?.members.get(name);
  }

  member(shape: string, name: string): Member {
    const member = this.shape(shape).members.get(name);
    if (!member) throw new Error(`${shape} does not declare ${name}`);
    return member;
  }
}

/** Adds a member, unless the shape declares one of that name already. */
export function declare(
  shape: Shape,
  name: string,
  kind: Member["kind"],
  type = UNKNOWN,
  origin = shape.origin,
): Member {
  const hosts = new Set(shape.name === GLOBAL ? [] : HOSTS);
  const member = shape.members.get(name) ?? { name, kind, type, origin, level: 3, hosts, always: new Set<Host>() };
  shape.members.set(name, member);
  return member;
}

export function words(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}

/** Takes the host off the members of `console` that are not named. */
export function limitConsole(tables: Tables, host: Host, names: string[]): void {
  for (const member of tables.shape("Console").members.values()) {
    if (!names.includes(member.name)) member.hosts.delete(host);
  }
}

/** The members that ECMAScript and ECMA-402 define. */
export function standardMembers(tables: Tables): [Shape, Member][] {
  const all = [...tables.shapes.values()].flatMap((shape) =>
    [...shape.members.values()].map((member): [Shape, Member] => [shape, member]),
  );
  return all.filter(([, member]) => member.origin === "ecmascript");
}
