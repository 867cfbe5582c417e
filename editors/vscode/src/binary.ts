// Chooses the jsvet binary to run.

import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";

const FILE_NAME = process.platform === "win32" ? "jsvet.exe" : "jsvet";

export interface Places {
  setting: string;
  folders: string[];
  /** Nothing inside an untrusted workspace is run. */
  isTrusted: boolean;
  searchPath: string;
}

/** Tries the setting, the project's node_modules and PATH, and throws if none has a binary. */
export function findBinary({ setting, folders, isTrusted, searchPath }: Places): string {
  const trusted = isTrusted ? folders : [];
  // A relative entry would be looked up in the workspace.
  const directories = searchPath.split(delimiter).filter(isAbsolute);
  if (setting) {
    const path = setting.replace(/^~(?=[\\/])/, homedir);
    const candidates = isAbsolute(path) ? [path] : [...trusted, ...directories].map((base) => resolve(base, path));
    return candidates.find(existsSync) ?? fail(`jsvet.path is "${setting}", and there is no such file.`);
  }
  const candidates = [...trusted.flatMap(installedIn), ...directories.map((base) => join(base, FILE_NAME))];
  return candidates.find(existsSync) ?? fail("there is no jsvet in node_modules or on PATH. Set jsvet.path.");
}

/** The native binary behind the npm launcher, which runs without Node. */
function installedIn(folder: string): string[] {
  try {
    // pnpm makes the platform's package visible only from the launcher's real place.
    const launcher = realpathSync(join(folder, "node_modules", "jsvet", "package.json"));
    return [createRequire(launcher).resolve(`jsvet-${process.platform}-${process.arch}/${FILE_NAME}`)];
  } catch {
    return [];
  }
}

function fail(reason: string): never {
  throw new Error(reason);
}
