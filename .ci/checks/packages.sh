#!/usr/bin/env bash
# Installs jsvet in each of the ways that docs/installing.md gives, and lints a project with it.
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

cargo install --quiet --locked --git "file://$checkout" --rev "$(git rev-parse HEAD)" \
  --root "$scratch/git"
lints git "$scratch/git/bin/jsvet"

rm -f "$CARGO_TARGET_DIR"/package/jsvet-*.crate
cargo package --quiet --locked --no-verify --allow-dirty
mkdir "$scratch/crate"
tar -xzf "$CARGO_TARGET_DIR"/package/jsvet-*.crate -C "$scratch/crate" --strip-components 1
cargo install --quiet --locked --path "$scratch/crate" --root "$scratch/crate"
lints 'the crate' "$scratch/crate/bin/jsvet"

node packaging/npm/build.mjs --out "$scratch/tarballs"
npm install --silent --offline --ignore-scripts --prefix "$scratch/npm" "$scratch"/tarballs/*.tgz
launcher=$scratch/npm/node_modules/.bin/jsvet
lints 'the npm tarballs' "$launcher"

binary=$(echo "$scratch"/npm/node_modules/jsvet-*/jsvet)
printf '#!/bin/sh\nkill -SEGV $$\n' >"$binary"
expect 2 SIGSEGV "$launcher"
chmod -x "$binary"
expect 2 EACCES "$launcher"
rm -r "$(dirname "$binary")"
expect 2 'is not installed' "$launcher"

(cd packaging/python && maturin build --quiet --release --locked --out "$scratch/wheels")
python3 -m venv "$scratch/python"
"$scratch/python/bin/pip" install --quiet --disable-pip-version-check --no-index "$scratch"/wheels/*.whl
lints 'the wheel' "$scratch/python/bin/jsvet"
