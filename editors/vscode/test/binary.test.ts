import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";

import { findBinary } from "../src/binary";

const root = realpathSync(mkdtempSync(join(tmpdir(), "jsvet-")));
after(() => rmSync(root, { recursive: true }));

function create(name) {
  const path = join(root, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, "{}");
  return path;
}

const suffix = process.platform === "win32" ? ".exe" : "";
create("project/node_modules/jsvet/package.json");
const installed = create(`project/node_modules/jsvet-${process.platform}-${process.arch}/jsvet${suffix}`);
const named = create("project/tools/linter");
const onPath = create(`bin/jsvet${suffix}`);
const places = { setting: "", folders: [join(root, "project")], isTrusted: true, searchPath: dirname(onPath) };

test("the setting wins over node_modules, which wins over PATH", () => {
  assert.equal(findBinary({ ...places, setting: "tools/linter" }), named);
  assert.equal(findBinary(places), installed);
  assert.equal(findBinary({ ...places, folders: [] }), onPath);
});

test("an untrusted workspace supplies no binary", () => {
  assert.equal(findBinary({ ...places, isTrusted: false }), onPath);
  assert.throws(() => findBinary({ ...places, isTrusted: false, setting: "tools/linter" }), /no such file/);
});

test("a missing binary is explained", () => {
  assert.throws(() => findBinary({ ...places, folders: [], searchPath: "" }), /Set jsvet.path/);
});
