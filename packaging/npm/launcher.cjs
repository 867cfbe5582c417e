#!/usr/bin/env node
// Runs the binary from the package for this platform, and ends with its status.
"use strict";

const { spawnSync } = require("node:child_process");

const { status, signal, error } = spawnSync(findBinary(), process.argv.slice(2), {
  stdio: "inherit",
});
if (error) fail(`the binary could not be started: ${error.message}`);
if (status === null) fail(`the binary was ended by ${signal}`);
process.exit(status);

/** @returns {string} */
function findBinary() {
  const name = `jsvet-${process.platform}-${process.arch}`;
  try {
    return require.resolve(`${name}/${process.platform === "win32" ? "jsvet.exe" : "jsvet"}`);
  } catch {
    return fail(
      `the package ${name}, which holds the binary, is not installed. ` +
        "Install it beside jsvet, or build jsvet with cargo if there is none for this platform.",
    );
  }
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
