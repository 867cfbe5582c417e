// GraalJS, as read in github.com/oracle/graaljs. Each list names the file and the commit that it comes from.

import { GLOBAL, declare, limitConsole, words } from "./model.js";
import type { Tables } from "./model.js";

/**
 * Those of a context with all access and default options. JSRealm.java at 0d2ae718: `addOptionalGlobals`,
 * `setupJavaInterop`, `setupPolyglot`, `putGraalObject` and `addArgumentsFromEnv`.
 */
const GLOBALS = words(`Graal Java Packages Polyglot arguments com console edu java javafx javax load loadWithNewGlobal
  org print printErr`);

/** ConsoleBuiltins.java at 11af1d61. */
const CONSOLE = words(`assert clear count countReset debug dir error group groupCollapsed groupEnd info log time timeEnd
  timeLog warn`);

/** The globals that options add. A name that ends in `=` may be assigned. */
export const GRAALJS_LIBRARIES: Record<string, string> = {
  // JSRealm.java at 0d2ae718: `initGlobalNashornExtensions` and `setupJavaInterop`. GlobalPropertyNode.java at 159f4906.
  "graaljs-nashorn-compat": "JSAdapter JavaImporter __DIR__ __FILE__ __LINE__ exit parseToJSON quit",
  // JSRealm.java at 0d2ae718: `addScriptingGlobals`. Nashorn's `echo` is not among them.
  "graaljs-scripting": "$ARG $ENV $ERR= $EXEC $EXIT= $OPTIONS $OUT= readFully readLine",
  // CHANGELOG.md, under 1.0.0 RC10 and 19.3.0.
  "graaljs-shell": "performance quit read readbuffer readline",
};

export function applyGraalJs(tables: Tables): void {
  for (const name of GLOBALS) declare(tables.shape(GLOBAL), name, "constant").hosts.add("graaljs");
  limitConsole(tables, "graaljs", CONSOLE);
  // It needs `js.temporal`. JSRealm.java at 0d2ae718: `addTemporalGlobals`.
  tables.member(GLOBAL, "Temporal").hosts.delete("graaljs");
}
