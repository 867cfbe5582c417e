// Rebuilds data/builtins, or writes the same files to the directory given.
// Each step corrects or adds to the ones before it.

import { writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { applyCompatData } from "./compat.js";
import { applyCorrections } from "./corrections.js";
import { readDeclarations } from "./declarations.js";
import { applyEffects } from "./effects.js";
import { applyEngines } from "./engines.js";
import { addExtendScript } from "./extendscript.js";
import { addLibraries, placeGlobals } from "./globals.js";
import { applyGraalJs } from "./graaljs.js";
import { addJdk, listJdkPackages } from "./jdk.js";
import { Tables } from "./model.js";
import { applyRhino } from "./rhino.js";
import { applyRhinoReleases } from "./rhino-releases.js";
import { writeTables } from "./write.js";

const tables = new Tables();
readDeclarations(tables);
applyCorrections(tables);
placeGlobals(tables);
applyCompatData(tables);
applyEngines(tables);
applyGraalJs(tables);
applyRhino(tables);
applyRhinoReleases(tables);
addExtendScript(tables);
applyEffects(tables);
addLibraries(tables);
addJdk(tables);
const folder = process.argv.at(2) ?? fileURLToPath(new URL("../../../data/builtins", import.meta.url));
writeTables(tables, folder);
writeFileSync(path.join(folder, "jdk-packages.list"), listJdkPackages());
