// Reads shapes, members and their types from TypeScript's libraries and @types/node.

import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import { CALL, CONSTRUCT, GLOBAL, UNKNOWN, declare } from "./model.js";
import type { Member, Origin, Shape, Tables } from "./model.js";

export const { resolve } = createRequire(import.meta.url);

/** Types that TypeScript tells apart, but that are one kind of object at run time. */
const SAME_SHAPE: [RegExp, string][] = [
  [/^Readonly(Map|Set)$/, "$1"],
  [/^(NodeList|HTMLCollection)(Of|Base)$/, "$1"],
  [/^(?!.*Async)(?!NodeIterator)[\w.]*(Iterator|IteratorObject)$/, "Iterator"],
  [/^(Window|WindowProxy|\w*WorkerGlobalScope)$/, GLOBAL],
  [/^console\.Console$/, "Console"],
  [/^(url|util|buffer)\.(URL|URLSearchParams|TextEncoder|TextDecoder|Blob|File)(Constructor)?$/, "$2$3"],
  [/^(stream\/web|crypto\.webcrypto)\./, ""],
  [/^perf_hooks\.(Performance(Entry|Mark|Measure|Observer)?(Constructor)?)$/, "$1"],
  [/^path\.path$/, "path"],
  [/^strict$/, "assert/strict"],
];

/** Interfaces that describe a protocol, which any object of the user's may follow. */
const PROTOCOL = /^(Object|Iterable|PromiseLike|\w*PropertyDescriptor|\w*Disposable|.*Async(Iter|Gen)\w*)$/;

export function readDeclarations(tables: Tables): void {
  const libraries = (names: string[]): string[] => names.map((name) => resolve(`typescript/lib/lib.${name}.d.ts`));
  const page = libraries(["esnext", "dom", "dom.iterable", "dom.asynciterable"]);
  const main = new Reader(tables, [...page, resolve("@types/node/index.d.ts")]);
  main.readGlobals(["Window"]);
  main.readModules();
  const worker = new Reader(tables, libraries(["esnext", "webworker", "webworker.iterable"]));
  worker.readGlobals(["DedicatedWorkerGlobalScope", "ServiceWorkerGlobalScope", "SharedWorkerGlobalScope"]);
}

class Reader {
  private readonly checker: ts.TypeChecker;
  private readonly seen = new Set<string>();
  /** Members are read last, because their types depend on the ancestry of other shapes. */
  private readonly unread: (() => void)[] = [];
  /** The arrays and promises being described, which may contain themselves. */
  private readonly open = new Set<ts.Type>();

  constructor(
    private readonly tables: Tables,
    files: string[],
  ) {
    const options = { strict: true, noLib: false, lib: ["lib.esnext.d.ts"], types: [], module: ts.ModuleKind.NodeNext };
    this.checker = ts.createProgram(files, options).getTypeChecker();
  }

  /** `scopes` come first because they say which globals are read-only, and `declare var` does not. */
  readGlobals(scopes: string[]): void {
    const global = this.tables.add(GLOBAL, "object", "globals");
    this.seen.add(GLOBAL);
    for (const name of ["Object", "Function", "Array", "String", "Number", "Boolean", "BigInt", "Symbol", "Promise"]) {
      this.readShape(name, this.declaredType(name), "instance");
    }
    this.readShape("Iterator", this.declaredType("IteratorObject"), "instance");
    for (const scope of scopes) {
      for (const property of this.declaredType(scope).getProperties()) this.readMember(global, property);
    }
    const globalObject = this.checker.resolveName(GLOBAL, undefined, ts.SymbolFlags.Value, false);
    for (const symbol of globalObject ? this.checker.getTypeOfSymbol(globalObject).getProperties() : []) {
      if (global.members.has(symbol.name) || !symbol.declarations) continue;
      const member = this.readMember(global, symbol);
      if (member?.kind === "writable") member.kind = "constant";
    }
    this.finish();
  }

  readModules(): void {
    const modules = this.tables.add("modules", "object", "node");
    for (const module of this.checker.getAmbientModules()) {
      const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
      const name = module.name.replaceAll('"', "");
      // `declare module "fs"` only repeats `node:fs`, so both get the same shape.
      const source = this.checker.getAmbientModules().find((other) => other.name === `"node:${name}"`);
      const exported = source
        ? (source.exports?.get(ts.InternalSymbolName.ExportEquals) ?? source)
        : (assigned ?? module);
      declare(modules, name, "constant", this.describe(this.checker.getTypeOfSymbol(exported)));
    }
    this.finish();
  }

  private finish(): void {
    for (let read = this.unread.shift(); read; read = this.unread.shift()) read();
  }

  private declaredType(name: string): ts.Type {
    const symbol = this.checker.resolveName(name, undefined, ts.SymbolFlags.Type, false);
    if (!symbol) throw new Error(`no type is named ${name}`);
    return this.checker.getDeclaredTypeOfSymbol(symbol);
  }

  private readShape(name: string, type: ts.Type, kind: Shape["kind"]): string {
    if (this.seen.has(name)) return name;
    this.seen.add(name);
    const shape = this.tables.add(name, kind, originOf(type.symbol));
    const base = this.baseOf(type);
    if (base) shape.parent ??= this.describe(base);
    if (shape.parent === UNKNOWN || shape.parent === name || shape.parent === GLOBAL) delete shape.parent;
    this.unread.push(() => {
      this.readMembers(shape, type, base);
    });
    return name;
  }

  private readMembers(shape: Shape, type: ts.Type, base: ts.Type | undefined): void {
    for (const [key, signatures] of [
      [CALL, type.getCallSignatures()],
      [CONSTRUCT, type.getConstructSignatures()],
    ] as const) {
      if (signatures.length > 0) declare(shape, key, "function", this.resultOf(signatures, shape));
    }
    for (const property of type.getProperties()) {
      const inherited = shape.parent === undefined ? undefined : base?.getProperty(property.name);
      if (inherited?.declarations?.[0] !== property.declarations?.[0] || !inherited) this.readMember(shape, property);
    }
    if (shape.name !== "Function" && [CALL, CONSTRUCT, "prototype"].some((key) => shape.members.has(key))) {
      shape.kind = "object";
      shape.parent ??= "Function";
    }
  }

  /** The base that exists at run time. The others are mixins, whose members count as the shape's own. */
  private baseOf(type: ts.Type): ts.Type | undefined {
    const bases = type.isClassOrInterface() ? (type.getBaseTypes() ?? []) : [];
    const isReal = (base: ts.Type): boolean => ((base.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Value) !== 0;
    return bases.find((base) => isReal(base) && !this.checker.isArrayType(base));
  }

  private readMember(shape: Shape, exported: ts.Symbol): Member | undefined {
    const { name } = exported;
    if (!/^[\w$]+$/.test(name) || /^(\d|__promisify__)/.test(name) || shape.members.has(name)) return undefined;
    const symbol = exported.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(exported) : exported;
    const declared = this.checker.getTypeOfSymbol(symbol);
    const type = declared.getNonNullableType();
    const path = shape.name === GLOBAL ? name : `${shape.name}.${name}`;
    const value = this.describe(type, shape, path);
    const isCallable = type.getCallSignatures().length > 0;
    const isHandler = type !== declared && !(symbol.flags & ts.SymbolFlags.Method);
    const isFixed =
      name === "prototype" || isReadOnly(symbol) || ((isCallable || value.endsWith("Constructor")) && !isHandler);
    const member =
      isCallable && value === "Function" && !isHandler
        ? declare(shape, name, "function", this.resultOf(type.getCallSignatures(), shape))
        : declare(shape, name, isFixed ? "constant" : "writable", value);
    member.origin = symbol.declarations ? originOf(symbol) : shape.origin;
    if (member.origin === "ecmascript") member.level = editionOf(symbol);
    return member;
  }

  private resultOf(signatures: readonly ts.Signature[], owner: Shape): string {
    return this.join(signatures.map((signature) => this.describe(signature.getReturnType(), owner)));
  }

  /** Writes a type in the tables' notation. `path` names a constructor whose type has no name. */
  private describe(type: ts.Type, owner?: Shape, path?: string): string {
    const { flags } = type;
    if (flags & ts.TypeFlags.VoidLike) return "void";
    if (flags & ts.TypeFlags.StringLike) return "String";
    if (flags & ts.TypeFlags.NumberLike) return "Number";
    if (flags & ts.TypeFlags.BooleanLike) return "Boolean";
    if (flags & ts.TypeFlags.BigIntLike) return "BigInt";
    if (flags & ts.TypeFlags.ESSymbolLike) return "Symbol";
    if (type.isUnion()) {
      const present = type.types.filter((part) => !(part.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)));
      return this.join(present.map((part) => this.describe(part, owner, path)));
    }
    if (type.isIntersection()) {
      const first = type.types[0];
      return first.flags & ts.TypeFlags.Object ? this.describe(first, owner, path) : UNKNOWN;
    }
    if (flags & ts.TypeFlags.Instantiable) return this.describeGeneric(type, owner);
    return flags & ts.TypeFlags.Object ? this.describeObject(type as ts.ObjectType, owner, path) : UNKNOWN;
  }

  private describeGeneric(type: ts.Type, owner?: Shape): string {
    const declaration = type.getSymbol()?.declarations?.[0];
    if (type.isTypeParameter() && declaration) {
      if (!ts.isTypeParameterDeclaration(declaration)) return "this";
      if (owner?.name === "Array" && ts.isInterfaceDeclaration(declaration.parent)) return "element";
      if (declaration.constraint) return this.describe(this.checker.getTypeFromTypeNode(declaration.constraint), owner);
    }
    const constraint = this.checker.getBaseConstraintOfType(type);
    return constraint && constraint !== type ? this.describe(constraint, owner) : UNKNOWN;
  }

  private describeObject(type: ts.ObjectType, owner?: Shape, path?: string): string {
    const symbol = type.getSymbol();
    if (this.checker.isTupleType(type)) return `[${UNKNOWN}]`;
    if (this.checker.isArrayType(type) || symbol?.name === "Promise") {
      const argument = this.checker.getTypeArguments(type as ts.TypeReference)[0];
      if (this.open.has(type)) return UNKNOWN;
      this.open.add(type);
      const inner = this.describe(argument, owner);
      this.open.delete(type);
      if (symbol?.name === "Promise") return `<${inner}>`;
      return inner === "element" ? "this" : `[${inner}]`;
    }
    if (!symbol) return UNKNOWN;
    if (/^RegExp(Match|Exec)Array$/.test(symbol.name)) return "[String]";
    const target = type.objectFlags & ts.ObjectFlags.Reference ? (type as ts.TypeReference).target : type;
    const hasMembers = type.getProperties().some((property) => !property.name.startsWith("__"));
    if (type.getCallSignatures().length > 0 && !hasMembers) return "Function";
    if (this.isRecord(target, symbol)) return UNKNOWN;
    if (target.isClassOrInterface()) {
      const name = this.nameOf(symbol);
      // A type from one of @types/node's dependencies is named by its path.
      return PROTOCOL.test(name) || name.includes("node_modules") ? UNKNOWN : this.readShape(name, target, "instance");
    }
    if (symbol.flags & ts.SymbolFlags.Class) return this.readShape(this.nameOf(symbol, "Constructor"), type, "object");
    if (symbol.flags & ts.SymbolFlags.ValueModule) return this.readShape(this.nameOf(symbol), type, "object");
    if (path !== undefined && (type.getProperty("prototype") ?? type.getConstructSignatures()[0])) {
      return this.readShape(canonical(`${path}Constructor`), type, "object");
    }
    return type.getCallSignatures().length > 0 ? "Function" : UNKNOWN;
  }

  /** Options, results and lists of constants have no behaviour to describe. */
  private isRecord(type: ts.Type, symbol: ts.Symbol): boolean {
    const isCallable = (part: ts.Type): boolean =>
      part.getCallSignatures().length + part.getConstructSignatures().length > 0;
    if (symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable) || isCallable(type)) return false;
    return !type.getProperties().some((property) => isCallable(this.checker.getTypeOfSymbol(property)));
  }

  private nameOf(symbol: ts.Symbol, suffix = ""): string {
    const name = this.checker.getFullyQualifiedName(symbol).replace(/"|node:|^global\./g, "");
    const namesake = this.checker.resolveName(name, undefined, ts.SymbolFlags.Type, false);
    const clashes = namesake !== undefined && originOf(namesake) !== originOf(symbol);
    return canonical((clashes ? "node." : "") + name + suffix);
  }

  /** What alternatives have in common. */
  private join(types: string[]): string {
    const [first = UNKNOWN] = types;
    if (types.every((type) => type === first)) return first;
    for (const [open, close] of ["[]", "<>"]) {
      if (types.every((type) => type.startsWith(open)))
        return open + this.join(types.map((type) => type.slice(1, -1))) + close;
    }
    const isShared = (shape: Shape): boolean => types.every((type) => this.tables.lineage(type).includes(shape));
    return this.tables.lineage(first).find(isShared)?.name ?? UNKNOWN;
  }
}

function canonical(name: string): string {
  return SAME_SHAPE.reduce((result, [pattern, replacement]) => result.replace(pattern, replacement), name);
}

function isReadOnly(symbol: ts.Symbol): boolean {
  if (symbol.flags & ts.SymbolFlags.Accessor) return !(symbol.flags & ts.SymbolFlags.SetAccessor);
  if (symbol.flags & (ts.SymbolFlags.ValueModule | ts.SymbolFlags.Enum)) return true;
  const declaration = symbol.valueDeclaration;
  if (!declaration) return false;
  const isConst = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
  return isConst || (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly) !== 0;
}

function filesOf(symbol: ts.Symbol): string[] {
  return (symbol.declarations ?? []).map((declaration) => path.basename(declaration.getSourceFile().fileName));
}

function originOf(symbol: ts.Symbol): Origin {
  const files = filesOf(symbol);
  if (files.some((file) => /^lib\.(es|decorators)/.test(file))) return "ecmascript";
  return files.some((file) => file.startsWith("lib.")) ? "web" : "node";
}

/** The oldest library that declares the symbol. TypeScript has none for ES3. */
function editionOf(symbol: ts.Symbol): number {
  return Math.min(...filesOf(symbol).map((file) => Number(/^lib\.es(\d+)/.exec(file)?.[1] ?? Infinity)));
}
