// Packs one npm tarball that holds the launcher and a binary for each platform given.
//     node packaging/npm/build.mjs [--quick] [--target RUST_TRIPLE] [--out DIRECTORY]
//     node packaging/npm/build.mjs --binary [PLATFORM-ARCH=]FILE... [--out DIRECTORY]
// The package depends on no other, so installing it asks no registry for anything.
import { execFileSync, execSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

/** In Node's terms, as the launcher looks for it. */
const THIS_PLATFORM = `${process.platform}-${process.arch}`;
const FILES = ["packaging/npm/launcher.cjs", "README.md", "LICENSE", "jsvet.schema.json"];

const root = fileURLToPath(new URL("../..", import.meta.url));
const { values: options } = parseArgs({
  options: {
    binary: { type: "string", multiple: true },
    quick: { type: "boolean" },
    target: { type: "string" },
    out: { type: "string" },
  },
});
const out = path.resolve(options.out ?? path.join(root, "target/npm"));

const metadata = JSON.parse(cargo("metadata", "--no-deps", "--format-version", "1"));
const { version, description, license, keywords } = metadata.packages[0];

console.log(pack(binaries()));

/**
 * The only place where binaries come from: those handed in, or else one that is built here.
 * @returns {Map<string, string>} The path of each platform's binary.
 */
function binaries() {
  const { binary, target } = options;
  if (binary && target) fail("--target builds a binary, so it does not go with --binary");
  if (binary) return new Map(binary.map(handedIn));
  const flags = target ? ["--target", target] : [];
  const shipped = options.quick ? undefined : dist(flags);
  if (shipped) return new Map([[THIS_PLATFORM, shipped]]);
  console.error("build.mjs: packing a plain release build, which is slower than that of tools/dist");
  cargo("build", "--release", "--locked", ...flags);
  const directory = path.join(metadata.target_directory, target ?? "", "release");
  return new Map([[THIS_PLATFORM, path.join(directory, fileName(THIS_PLATFORM))]]);
}

/**
 * @param {string[]} flags
 * @returns {string | undefined} The path of the binary, if tools/dist could build it.
 */
function dist(flags) {
  const python = process.platform === "win32" ? "python" : "python3";
  const { status, stdout, error } = spawnSync(python, [path.join(root, "tools/dist"), ...flags], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status === 0) return stdout.trim();
  console.error(`build.mjs: tools/dist failed${error ? `: ${error.message}` : ""}`);
  return undefined;
}

/**
 * @param {string} argument
 * @returns {[string, string]} The platform and the path.
 */
function handedIn(argument) {
  const [, platform = THIS_PLATFORM, file = argument] = /^(\w+-\w+)=(.*)$/.exec(argument) ?? [];
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) fail(`${file} is not a file`);
  return [platform, file];
}

/**
 * @param {Map<string, string>} binaries
 * @returns {string} The path of the tarball.
 */
function pack(binaries) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "jsvet-npm-"));
  try {
    for (const file of FILES) {
      fs.copyFileSync(path.join(root, file), path.join(folder, path.basename(file)));
    }
    for (const [platform, file] of binaries) {
      const copy = path.join(folder, "bin", platform, fileName(platform));
      fs.mkdirSync(path.dirname(copy), { recursive: true });
      fs.copyFileSync(file, copy);
      // A binary from another machine may have lost its mode on the way.
      fs.chmodSync(copy, 0o755);
    }
    // With `os` or `cpu`, a whole project's install would stop on any other platform.
    const manifest = {
      name: "jsvet",
      version,
      description,
      keywords,
      license,
      bin: { jsvet: "launcher.cjs" },
      engines: { node: ">=16" },
      preferUnplugged: true,
    };
    fs.writeFileSync(path.join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
    // npm is a batch file on Windows, which only a shell can start.
    const tarball = execSync("npm pack --silent", { cwd: folder, encoding: "utf8" }).trim();
    fs.mkdirSync(out, { recursive: true });
    fs.copyFileSync(path.join(folder, tarball), path.join(out, tarball));
    // Earlier builds left the binary in a package of its own, which `*.tgz` would still install.
    fs.rmSync(path.join(out, `jsvet-${THIS_PLATFORM}-${version}.tgz`), { force: true });
    return path.join(out, tarball);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/**
 * @param {string} platform
 * @returns {string}
 */
function fileName(platform) {
  return platform.startsWith("win32-") ? "jsvet.exe" : "jsvet";
}

/**
 * @param {string[]} args
 * @returns {string}
 */
function cargo(...args) {
  return execFileSync("cargo", args, {
    cwd: root,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
}

/**
 * @param {string} reason
 * @returns {never}
 */
function fail(reason) {
  console.error(`build.mjs: ${reason}`);
  process.exit(2);
}
