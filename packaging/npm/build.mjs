// Builds jsvet and packs two npm tarballs: the launcher, and the binary for this platform.
//     node packaging/npm/build.mjs [--target RUST_TRIPLE] [--out DIRECTORY]
import { execFileSync, execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

/** The platforms that the release workflow builds for, in Node's terms. */
const RELEASED = ["darwin-arm64", "darwin-x64", "linux-arm64", "linux-x64", "win32-x64"];

const root = fileURLToPath(new URL("../..", import.meta.url));
const { values: options } = parseArgs({
  options: { target: { type: "string" }, out: { type: "string" } },
});
const out = path.resolve(options.out ?? path.join(root, "target/npm"));
const platform = `${process.platform}-${process.arch}`;

const metadata = JSON.parse(cargo("metadata", "--no-deps", "--format-version", "1"));
const { version, description, license, keywords } = metadata.packages[0];
const binary = buildBinary(options.target);

pack(
  {
    name: `jsvet-${platform}`,
    description: `The jsvet binary for ${platform}`,
    os: [process.platform],
    cpu: [process.arch],
    preferUnplugged: true,
  },
  [binary],
);
pack(
  {
    name: "jsvet",
    description,
    keywords,
    bin: { jsvet: "launcher.cjs" },
    engines: { node: ">=16" },
    optionalDependencies: Object.fromEntries(
      [...RELEASED, platform].map((name) => [`jsvet-${name}`, version]),
    ),
  },
  ["packaging/npm/launcher.cjs", "README.md", "jsvet.schema.json"],
);

/**
 * @param {string | undefined} target A triple whose binaries run on this platform.
 * @returns {string} The path of the binary.
 */
function buildBinary(target) {
  cargo("build", "--release", "--locked", ...(target ? ["--target", target] : []));
  const name = process.platform === "win32" ? "jsvet.exe" : "jsvet";
  return path.join(metadata.target_directory, target ?? "", "release", name);
}

/**
 * @param {{ name: string } & Record<string, unknown>} manifest
 * @param {string[]} files Absolute, or from the top of the repository.
 */
function pack(manifest, files) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "jsvet-npm-"));
  try {
    for (const file of [...files, "LICENSE"]) {
      fs.copyFileSync(path.resolve(root, file), path.join(folder, path.basename(file)));
    }
    const text = JSON.stringify({ ...manifest, version, license }, null, 2);
    fs.writeFileSync(path.join(folder, "package.json"), `${text}\n`);
    // npm is a batch file on Windows, which only a shell can start.
    const tarball = execSync("npm pack --silent", { cwd: folder, encoding: "utf8" }).trim();
    fs.mkdirSync(out, { recursive: true });
    fs.copyFileSync(path.join(folder, tarball), path.join(out, tarball));
    console.log(path.join(out, tarball));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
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
