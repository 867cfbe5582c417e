// The globals of ExtendScript and of Adobe's applications, from types-for-adobe.

import ts from "typescript";
import { resolve } from "./declarations.js";
import { GLOBAL, declare, words } from "./model.js";
import type { Member, Tables } from "./model.js";

/** Illustrator and Photoshop also let a script leave out `app.`. */
const APPLICATIONS = [
  { folder: "Illustrator/2022", sharesMembers: true },
  { folder: "Photoshop/2015.5", sharesMembers: true },
  { folder: "AfterEffects/26.0", sharesMembers: false },
  { folder: "Audition/2018", sharesMembers: false },
  { folder: "InDesign/2023", sharesMembers: false },
  { folder: "Premiere/24.0", sharesMembers: false },
];

/** From Adobe's JavaScript Tools Guide; the package has them only for some applications, or not at all. */
const UNDECLARED = words("BridgeTalk ExternalObject File Folder ScriptUI Socket UnitValue Window app apps");

/** InDesign's way to end a script, which the package leaves out. */
const INDESIGN = words("exit");

export function addExtendScript(tables: Tables): void {
  const add = (name: string, kind: Member["kind"]): void => {
    const member = declare(tables.shape(GLOBAL), name, kind);
    // The package declares a few newer built-ins to keep TypeScript content.
    if (member.origin !== "ecmascript") member.hosts.add("extendscript");
  };
  for (const { folder, sharesMembers } of APPLICATIONS) {
    const files = [`${folder}/index`, "shared/PlugPlugExternalObject", "shared/XMPScript"];
    const program = ts.createProgram(
      files.map((file) => resolve(`types-for-adobe/${file}.d.ts`)),
      { noLib: true, types: [] },
    );
    const checker = program.getTypeChecker();
    const scope = checker.getSymbolsInScope(program.getSourceFiles()[0], ts.SymbolFlags.Value);
    // A name with a leading underscore is a stand-in for typing, and does not exist.
    for (const symbol of scope.filter(({ name }) => /^[A-Za-z$][\w$]*$/.test(name))) add(symbol.name, "constant");
    const application = sharesMembers ? scope.find(({ name }) => name === "Application") : undefined;
    for (const symbol of application ? checker.getDeclaredTypeOfSymbol(application).getProperties() : []) {
      add(symbol.name, symbol.flags & ts.SymbolFlags.Method ? "constant" : "writable");
    }
  }
  for (const name of [...UNDECLARED, ...INDESIGN]) add(name, "constant");
  // These are newer than ES3, but the package's shared/JavaScript.d.ts has them.
  for (const member of [tables.member("DateConstructor", "now"), tables.member("Function", "name")]) {
    member.hosts.add("extendscript");
    member.always.add("extendscript");
  }
}
