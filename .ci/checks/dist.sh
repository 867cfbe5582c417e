#!/usr/bin/env bash
# Builds the shipped binary and both packages of it, and compares its findings with a plain build's.
# Runs only when named.
set -euo pipefail
source .ci/common.sh

llvm=llvm-$(rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
dpkg --status "$llvm" &>/dev/null || { apt-get update -qq && apt-get install -qq -y "$llvm"; }
binary=$(tools/dist --require-profile --wheel)

python3 tools/benchmark/corpus.py "$CI_TOOLS/corpus"
cp -r "$CI_TOOLS/corpus" "$scratch/corpus"
findings() { (cd "$scratch/corpus" && "$1" --all-files --format json) || (($? == 1)); }
findings "$JSVET" >"$scratch/plain.json"
findings "$binary" | cmp - "$scratch/plain.json"

tar -xzf "$(node packaging/npm/build.mjs --out "$scratch")" -C "$scratch"
cmp "$scratch"/package/bin/*/jsvet "$binary"
python3 -m zipfile --extract "$(dirname "$binary")"/jsvet-*.whl "$scratch/wheel"
cmp "$scratch"/wheel/*/scripts/jsvet "$binary"
echo 'the shipped binary, its npm package and its wheel: ok'
