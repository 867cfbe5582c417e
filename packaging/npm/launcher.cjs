#!/usr/bin/env node
// Runs the binary for this platform, and ends with its status.
"use strict";

const { spawnSync } = require("node:child_process");
const { existsSync, readdirSync } = require("node:fs");
const { join } = require("node:path");

const { status, signal, error } = spawnSync(findBinary(), process.argv.slice(2), {
  stdio: "inherit",
});
if (error) fail(`the binary could not be started: ${error.message}`);
if (status === null) fail(`the binary was ended by ${signal}`);
process.exit(status);

/** @returns {string} */
function findBinary() {
  const directory = join(__dirname, "bin");
  const platform = `${process.platform}-${process.arch}`;
  const binary = join(directory, platform, process.platform === "win32" ? "jsvet.exe" : "jsvet");
  if (existsSync(binary)) return binary;
  const others = existsSync(directory) ? readdirSync(directory).filter((it) => it !== platform) : [];
  return fail(
    `this package has no binary for ${platform}` +
      (others.length > 0 ? `, only for ${others.join(", ")}` : "") +
      ". Build one from jsvet's source, as its docs/installing.md describes.",
  );
}

/**
 * Ends with the status that jsvet itself uses when it could not do its job.
 * @param {string} reason
 * @returns {never}
 */
function fail(reason) {
  console.error(`jsvet: ${reason}`);
  process.exit(2);
}
