// Chooses the jsvet binary to run.

import { existsSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";

export interface Places {
  setting: string;
  folders: string[];
  /** Nothing inside or above an untrusted workspace is run. */
  isTrusted: boolean;
  searchPath: string;
  platform: NodeJS.Platform;
  arch: string;
}

/** Tries the setting, the project's node_modules and PATH, and throws if none has a binary. */
export function findBinary(places: Places): string {
  const { setting, folders, isTrusted, searchPath, platform } = places;
  const trusted = isTrusted ? folders : [];
  // A relative entry would be looked up in the workspace.
  const directories = searchPath.split(platform === "win32" ? ";" : ":").filter(isAbsolute);
  if (setting) {
    const path = setting.replace(/^~(?=[\\/])/, homedir);
    const named = isAbsolute(path) ? [path] : [...trusted, ...directories].map((base) => resolve(base, path));
    const found = named.flatMap((it) => runnable(it, places)).find(isFile);
    return found ?? fail(`jsvet.path is "${setting}", and there is no such file.`);
  }
  const candidates = [
    ...[...trusted, ...trusted.flatMap(packagesAbove)].flatMap((it) => installedIn(join(it, "node_modules"), places)),
    ...directories.flatMap((it) => runnable(join(it, platform === "win32" ? "jsvet.exe" : "jsvet"), places)),
  ];
  return candidates.find(isFile) ?? fail("there is no jsvet in node_modules or on PATH. Set jsvet.path.");
}

/**
 * The packages that a folder is part of. Trust was given to the folder alone, so the search ends with
 * its repository, and passes over what another user installed.
 */
function packagesAbove(folder: string): string[] {
  const owner = ownerOf(folder);
  const found: string[] = [];
  let directory = folder;
  while (!existsSync(join(directory, ".git")) && dirname(directory) !== directory) {
    directory = dirname(directory);
    if (isFile(join(directory, "package.json")) && ownerOf(join(directory, "node_modules")) === owner) {
      found.push(directory);
    }
  }
  return found;
}

/** What to run for a command. On Windows npm installs a batch file, which only a shell can start. */
function runnable(path: string, places: Places): string[] {
  const stem = path.replace(/\.(exe|cmd|ps1)$/i, "");
  if (places.platform !== "win32") return [path];
  if (!isFile(`${stem}.cmd`)) return [path, `${stem}.exe`];
  // A project's batch files are inside its node_modules, and the global ones beside theirs.
  const directory = dirname(path);
  const packages = basename(directory) === ".bin" ? dirname(directory) : join(directory, "node_modules");
  return [`${stem}.exe`, ...installedIn(packages, places)];
}

/** The native binary behind the npm launcher, which runs without Node. */
function installedIn(packages: string, { platform, arch }: Places): string[] {
  const file = `${platform}-${arch}/${platform === "win32" ? "jsvet.exe" : "jsvet"}`;
  const own = join(packages, "jsvet", "bin", file);
  if (isFile(own)) return [own];
  try {
    // An older launcher has the binary in a second package, which pnpm shows only from its real place.
    const launcher = realpathSync(join(packages, "jsvet", "package.json"));
    return [createRequire(launcher).resolve(`jsvet-${file}`)];
  } catch {
    return [];
  }
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

function ownerOf(path: string): number | undefined {
  return existsSync(path) ? statSync(path).uid : undefined;
}

function fail(reason: string): never {
  throw new Error(reason);
}
