#!/usr/bin/env bash
# Installs jsvet in each of the ways that docs/installing.md gives, and lints a project with it.
# Arguments choose among the ways: git, crate, npm and wheel.
set -euo pipefail
source .ci/common.sh
use_light_release_builds

mkdir "$scratch/project"
echo 'export function tidy(label) { label.trim(); }' >"$scratch/project/bad.js"
echo 'export const tidy = (label) => label.trim();' >"$scratch/project/good.js"

lints() (
  cd "$scratch/project"
  expect 1 'error[discarded-result]' "$2" check
  expect 0 'no findings' "$2" check good.js
  expect 2 missing.js "$2" check missing.js
  expect 0 discarded-result "$2" explain discarded-result
  echo "installed from $1: ok"
)

from_git() (
  cargo install --quiet --locked --git "file://$checkout" --rev "$(git rev-parse HEAD)" \
    --root "$scratch/git"
  lints git "$scratch/git/bin/jsvet"
)

from_crate() (
  rm -f "$CARGO_TARGET_DIR"/package/jsvet-*.crate
  cargo package --quiet --locked --no-verify --allow-dirty
  mkdir "$scratch/crate"
  tar -xzf "$CARGO_TARGET_DIR"/package/jsvet-*.crate -C "$scratch/crate" --strip-components 1
  cargo install --quiet --locked --path "$scratch/crate" --root "$scratch/crate"
  lints 'the crate' "$scratch/crate/bin/jsvet"
)

# Runs a command against a registry on loopback that has no packages and notes what it is asked.
unconnected() {
  npm_config_cache=$(mktemp -d -p "$scratch") \
    node "$checkout/packaging/npm/with-empty-registry.mjs" "$scratch/requests" "$@"
}

from_npm() (
  node packaging/npm/build.mjs --quick --out "$scratch/npm/vendor"
  cd "$scratch/npm"
  echo '{}' >package.json
  unconnected npm install --silent --save-dev ./vendor/jsvet-*.tgz
  # A teammate has the project's files in another place, and nothing in npm's cache.
  mkdir "$scratch/clone"
  cp -r package.json package-lock.json vendor "$scratch/clone"
  cd "$scratch/clone"
  rm -r "$scratch/npm"
  unconnected npm ci --silent
  launcher=$scratch/clone/node_modules/.bin/jsvet
  lints 'the npm tarball' "$launcher"
  expect 0 discarded-result unconnected npx jsvet rules

  echo 'Object.defineProperty(process, "platform", { value: "freebsd" });' >"$scratch/freebsd.cjs"
  on_freebsd() { NODE_OPTIONS="--require $scratch/freebsd.cjs" "$@"; }
  on_freebsd unconnected npm ci --silent
  arch=$(node --print process.arch)
  expect 2 "no binary for freebsd-$arch, only for linux-$arch" on_freebsd "$launcher"

  printf '#!/bin/sh\necho the other binary\n' >"$scratch/other"
  node "$checkout/packaging/npm/build.mjs" --out "$scratch/both" \
    --binary "$JSVET" --binary "freebsd-$arch=$scratch/other"
  unconnected npm install --silent --save-dev "$scratch"/both/*.tgz
  lints 'a tarball for two platforms' "$launcher"
  expect 0 'the other binary' on_freebsd "$launcher"
  unconnected npm install --silent --global --prefix "$scratch/global" "$scratch"/both/*.tgz
  lints 'the tarball, globally' "$scratch/global/bin/jsvet"
  expect 2 'is not a file' node "$checkout/packaging/npm/build.mjs" --binary "$scratch/absent"

  [[ ! -s $scratch/requests ]] || fail "npm asked the registry for: $(<"$scratch/requests")"
  expect 1 E404 unconnected npm install absent-dependency
  expect 0 'GET /absent-dependency' cat "$scratch/requests"

  binary=node_modules/jsvet/bin/linux-$arch/jsvet
  printf '#!/bin/sh\nkill -SEGV $$\n' >"$binary"
  expect 2 SIGSEGV "$launcher"
  chmod -x "$binary"
  expect 2 EACCES "$launcher"
  rm -r node_modules/jsvet/bin
  expect 2 "no binary for linux-$arch. Build" "$launcher"
)

from_wheel() (
  (cd packaging/python && maturin build --quiet --release --locked --out "$scratch/wheels")
  python3 -m venv "$scratch/python"
  "$scratch/python/bin/pip" install --quiet --disable-pip-version-check --no-index "$scratch"/wheels/*.whl
  lints 'the wheel' "$scratch/python/bin/jsvet"
)

(($# > 0)) || set -- git crate npm wheel
for way in "$@"; do
  "from_$way"
done
