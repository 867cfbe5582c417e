// Which of today's hosts has which global, and the globals of libraries, from the `globals` package.

import globals from "globals";
import { GRAALJS_LIBRARIES } from "./graaljs.js";
import { GLOBAL, MODERN_HOSTS, UNKNOWN, declare, words } from "./model.js";
import type { Host, Tables } from "./model.js";

const lists: Record<string, Record<string, boolean>> = globals;

const HOST_LISTS: [Host, string][] = [
  ["browser", "browser"],
  ["worker", "worker serviceworker sharedWorker audioWorklet paintWorklet"],
  ["node", "nodeBuiltin"],
  ["deno", "denoBuiltin"],
  ["bun", "bunBuiltin"],
];

/** Names that the package leaves out of a host's list. */
const UNLISTED: [Host, string][] = [
  ["browser", "webkitAudioContext webkitMediaStream webkitRTCPeerConnection webkitURL"],
  ["browser", "webkitSpeechGrammarList webkitSpeechRecognition webkitSpeechRecognitionEvent"],
  ["node", "EventSource gc"],
  ["deno", "onmessage postMessage"],
  ["bun", "navigator"],
];

/** Libraries of jsvet's own. A name that ends in `=` may be assigned. */
const OWN_LIBRARIES: Record<string, string> = {
  commonjs: "__dirname __filename exports= module require",
  cypress: "Cypress assert chai cy expect",
  ...GRAALJS_LIBRARIES,
  // What `load("nashorn:mozilla_compat.js")` defines: that file in GraalJS at 65bb6a1c.
  "mozilla-compat": "JavaAdapter importClass importPackage sync",
  "nashorn-scripting": "$ARG $ENV $ERR= $EXEC $EXIT= $OPTIONS $OUT= echo readFully readLine",
};

/** Gives each global its hosts, and each of ECMAScript's its edition. */
export function placeGlobals(tables: Tables): void {
  const global = tables.shape(GLOBAL);
  for (const [list, edition] of editions()) {
    for (const name of Object.keys(lists[list])) {
      const member = declare(global, name, "constant");
      if (member.hosts.size > 0) continue;
      Object.assign(member, {
        origin: "ecmascript",
        level: edition > 2026 ? Infinity : edition,
        hosts: new Set(MODERN_HOSTS),
      });
    }
  }
  // ECMA-402 is a standard of its own, which engines took up alongside ES5.
  tables.member(GLOBAL, "Intl").level = 5;
  for (const [host, names] of HOST_LISTS) {
    for (const [name, writable] of words(names).flatMap((list) => Object.entries(lists[list]))) {
      declare(global, name, writable ? "writable" : "constant", UNKNOWN, "web").hosts.add(host);
    }
  }
  for (const [host, names] of UNLISTED) {
    for (const name of words(names)) declare(global, name, "constant", UNKNOWN, "web").hosts.add(host);
  }
  for (const member of global.members.values()) {
    if (member.hosts.size === 0 && member.origin === "web") member.hosts.add("browser").add("worker");
    if (member.hosts.size === 0) global.members.delete(member.name);
  }
  // Reading `toString` from the global object finds Object's.
  global.members.delete("toString");
}

export function addLibraries(tables: Tables): void {
  const isHost = (name: string): boolean =>
    /^(es\d+|builtin|browser|worker|node|\w+Builtin|nashorn|rhino|wsh)$/.test(name);
  const published = Object.entries(lists).filter(([name]) => !isHost(name) && !(name in OWN_LIBRARIES));
  for (const [library, names] of published) {
    const shape = tables.add(`library:${library}`, "library", "libraries");
    for (const [name, writable] of Object.entries(names)) declare(shape, name, writable ? "writable" : "constant");
  }
  for (const [library, names] of Object.entries(OWN_LIBRARIES)) {
    const shape = tables.add(`library:${library}`, "library", "libraries");
    for (const name of words(names))
      declare(shape, name.replace("=", ""), name.endsWith("=") ? "writable" : "constant");
  }
}

function editions(): [string, number][] {
  const names = Object.keys(lists).filter((name) => /^es\d+$/.test(name));
  return names.map((name): [string, number] => [name, Number(name.slice(2))]).sort((a, b) => a[1] - b[1]);
}
