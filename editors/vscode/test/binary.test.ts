import assert from "node:assert/strict";
import { chownSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";

import { findBinary, type Places } from "../src/binary";

const root = realpathSync(mkdtempSync(join(tmpdir(), "jsvet-")));
after(() => rmSync(root, { recursive: true }));

function create(name: string): string {
  const path = join(root, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, "{}");
  return path;
}

function install(folder: string, file = "linux-x64/jsvet"): string {
  create(`${folder}/node_modules/jsvet/package.json`);
  return create(`${folder}/node_modules/jsvet/bin/${file}`);
}

const installed = install("project");
const named = create("project/tools/linter");
const onPath = create("bin/jsvet");

function find(folder: string, changes: Partial<Places> = {}): string {
  const path = join(root, folder);
  mkdirSync(path, { recursive: true });
  const searchPath = dirname(onPath);
  return findBinary({ setting: "", folders: [path], isTrusted: true, searchPath, platform: "linux", arch: "x64", ...changes });
}

test("the setting wins over node_modules, which wins over PATH", () => {
  assert.equal(find("project", { setting: "tools/linter" }), named);
  assert.equal(find("project"), installed);
  assert.equal(find("project", { folders: [] }), onPath);
});

test("a package with no binary for this platform is passed over", () => {
  assert.equal(find("project", { arch: "arm64" }), onPath);
});

test("a binary in a package of its own is found", () => {
  create("older/node_modules/jsvet/package.json");
  assert.equal(find("older"), onPath);
  const binary = create("oldest/node_modules/jsvet-linux-x64/jsvet");
  create("oldest/node_modules/jsvet/package.json");
  assert.equal(find("oldest"), binary);
});

test("a package of a monorepo has the nearest binary above it", () => {
  create("mono/package.json");
  create("mono/.git/HEAD");
  const top = install("mono");
  const own = install("mono/packages/own");
  assert.equal(find("mono/packages/web"), top);
  assert.equal(find("mono/packages/own"), own);
  assert.equal(find("mono/packages/web", { isTrusted: false }), onPath);
});

test("the search upwards keeps to the packages of the repository", () => {
  install("downloads");
  assert.equal(find("downloads/shop"), onPath);
  create("downloads/package.json");
  create("downloads/clone/.git/HEAD");
  assert.equal(find("downloads/clone/web"), onPath);
});

test("what another user installed above is not run", { skip: process.getuid?.() !== 0 && "only root can give files away" }, () => {
  create("common/package.json");
  const binary = install("common");
  assert.equal(find("common/mine"), binary);
  chownSync(join(root, "common/node_modules"), 1, 1);
  assert.equal(find("common/mine"), onPath);
});

test("on Windows the binary behind npm's batch file is run", () => {
  const global = install("npm", "win32-x64/jsvet.exe");
  const batch = create("npm/jsvet.cmd");
  create("npm/jsvet");
  const exe = create("cargo/jsvet.exe");
  const windows: Partial<Places> = { platform: "win32", searchPath: `${dirname(batch)};${dirname(exe)}` };
  assert.equal(find("empty", windows), global);
  assert.equal(find("empty", { ...windows, searchPath: `${dirname(exe)};${dirname(batch)}` }), exe);
  assert.equal(find("empty", { ...windows, setting: batch }), global);
  assert.equal(find("empty", { ...windows, setting: "jsvet" }), global);

  const local = install("app", "win32-x64/jsvet.exe");
  create("app/node_modules/.bin/jsvet.cmd");
  assert.equal(find("app", { ...windows, setting: "node_modules/.bin/jsvet" }), local);
});

test("an untrusted workspace supplies no binary", () => {
  assert.equal(find("project", { isTrusted: false }), onPath);
  assert.throws(() => find("project", { isTrusted: false, setting: "tools/linter" }), /no such file/);
});

test("a missing binary is explained", () => {
  assert.throws(() => find("empty", { searchPath: "" }), /Set jsvet.path/);
});
