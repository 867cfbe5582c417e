// What MDN's browser-compat-data adds: the split of ES3 from ES5, Internet Explorer 8, and the
// members that browsers have and TypeScript does not declare.

import { createRequire } from "node:module";
import type { CompatData, Identifier, SimpleSupportStatement } from "@mdn/browser-compat-data";
import { CALL, CONSTRUCT, GLOBAL, UNKNOWN, declare, words } from "./model.js";
import type { Member, Shape, Tables } from "./model.js";

const data = createRequire(import.meta.url)("@mdn/browser-compat-data") as CompatData;

/** Old Internet Explorer's own globals, which the data no longer lists. */
const IE8_GLOBALS =
  words(`ActiveXObject CollectGarbage Debug Enumerator GetObject HTMLDocument History Image Option ScriptEngine
  ScriptEngineBuildVersion ScriptEngineMajorVersion ScriptEngineMinorVersion VBArray XDomainRequest attachEvent clipboardData
  createPopup detachEvent execScript navigate opener parent scrollBy showHelp showModalDialog showModelessDialog toStaticHTML`);

/** ES3 and Internet Explorer 8 have these, although the data dates them later. */
const OLDER_THAN_LISTED =
  words(`Object.constructor Object.isPrototypeOf String.anchor History.back History.forward History.go
  Location.toString Node.contains Node.normalize`);

export function applyCompatData(tables: Tables): void {
  for (const shape of tables.shapes.values()) {
    if (shape.origin === "web" || shape.name === GLOBAL) addUndeclared(tables, shape);
  }
  for (const shape of tables.shapes.values()) {
    for (const member of shape.members.values()) {
      if (OLDER_THAN_LISTED.includes(`${shape.name}.${member.name}`)) member.level = 3;
      else if (member.origin === "ecmascript") placeStandard(shape, member);
      else if (member.origin === "web") placeWeb(tables, shape, member);
    }
  }
  for (const name of IE8_GLOBALS) declare(tables.shape(GLOBAL), name, "constant").hosts.add("ie8");
}

function addUndeclared(tables: Tables, shape: Shape): void {
  const isGlobal = shape.name === GLOBAL;
  for (const [key, feature] of Object.entries(child(data.api, isGlobal ? "Window" : shape.name) ?? {})) {
    const isEvent = key.endsWith("_event");
    const name = isEvent ? `on${key.replace("_event", "")}` : key;
    if (!/^[a-z][A-Za-z\d]*$/.test(name) || (isEvent && !isGlobal)) continue;
    for (const spelling of spellings(name, feature as Identifier)) {
      if (tables.find(shape.name, spelling) ?? tables.find("Object", spelling)) continue;
      // The data does not tell methods from properties, so none of these counts as fixed.
      const member = declare(shape, spelling, "writable", UNKNOWN, "web");
      if (isGlobal) member.hosts.add("browser");
    }
  }
}

/** The names under which a current browser has the feature. */
function spellings(name: string, feature: Identifier): string[] {
  const { chrome, firefox, safari } = feature.__compat?.support ?? {};
  return [chrome ?? [], firefox ?? [], safari ?? []]
    .flat()
    .filter((support) => support.version_added && !support.version_removed && !support.flags)
    .map(
      (support) =>
        support.alternative_name ?? (support.prefix ? support.prefix + name[0].toUpperCase() + name.slice(1) : name),
    )
    .filter((spelling) => /^\w+$/.test(spelling));
}

function placeStandard(shape: Shape, member: Member): void {
  const feature = standardFeature(shape, member.name);
  // A constructor's own essentials, and data such as `length`, come with the shape.
  const since = feature ? firstExplorer(feature, (support) => !support.partial_implementation) : 0;
  if (shape.name !== GLOBAL && !feature && (member.kind !== "function" || member.name.startsWith("(")))
    member.level = 3;
  else if (shape.name !== GLOBAL && feature && since <= 6) member.level = 3;
  else if (shape.name !== GLOBAL && /Array$|^(ArrayBuffer|DataView)/.test(shape.name) && shape.name !== "Array") {
    member.level = Math.max(member.level, 2015);
  }
  if (member.level === 3 || (feature && since <= 8)) {
    member.hosts.add("ie8");
    member.always.add("ie8");
  } else {
    member.hosts.delete("ie8");
  }
}

function standardFeature(shape: Shape, name: string): Identifier | undefined {
  const builtins = data.javascript.builtins;
  if (shape.name === GLOBAL) return child(builtins, name);
  if (name === CALL || name === CONSTRUCT) return undefined;
  const owner = shape.name
    .replace(/Constructor$/, "")
    .split(".")
    .reduce<Identifier | undefined>(child, builtins);
  return child(owner, name) ?? (/.Array$/.test(shape.name) ? child(builtins.TypedArray, name) : undefined);
}

function placeWeb(tables: Tables, shape: Shape, member: Member): void {
  const { name } = member;
  const key = name.startsWith("on") ? `${name.slice(2)}_event` : name;
  if (shape.name === GLOBAL) {
    const feature = child(data.api.Window, key) ?? child(data.api, name);
    if (feature ? firstExplorer(feature) <= 8 : name.startsWith("on") && member.hosts.has("browser"))
      member.hosts.add("ie8");
    return;
  }
  const feature = tables
    .lineage(shape.name)
    .map((owner) => child(child(data.api, owner.name), key))
    .find(Boolean);
  if (feature && firstExplorer(feature) > 8) member.hosts.delete("ie8");
}

/** The first Internet Explorer with the feature. "At most 11" may mean any. */
function firstExplorer(feature: Identifier, counts: (support: SimpleSupportStatement) => boolean = () => true): number {
  const statements = [feature.__compat?.support.ie ?? []].flat();
  const plain = statements.filter((support) => !support.prefix && !support.alternative_name && counts(support));
  return Math.min(...plain.map(({ version_added: added }) => (added === false ? Infinity : Number(added) || 0)));
}

function child(parent: Identifier | undefined, name: string): Identifier | undefined {
  return parent && Object.hasOwn(parent, name) ? parent[name] : undefined;
}
