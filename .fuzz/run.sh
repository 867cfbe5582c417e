#!/usr/bin/env bash
# Runs one fuzz target, for ten minutes unless told otherwise:  .fuzz/run.sh TARGET [SECONDS]
# Needs `cargo install cargo-fuzz`. A failing input is left in .fuzz/artifacts/TARGET.
set -euo pipefail
cd "$(dirname "$0")/.."

target=$1
seconds=${2:-600}
seeds=()
case $target in
legacy) seeds=(fixtures/nonstandard-syntax) ;;
html) seeds=(fixtures/templates fixtures/markup) ;;
vue | svelte | astro) seeds=(fixtures/markup) ;;
esac

mkdir -p ".fuzz/corpus/$target"
# The same versions as the product. A sanitizer would replace the allocator under test, and without
# one stable Rust will do.
cp Cargo.lock .fuzz/Cargo.lock
cargo fuzz run --fuzz-dir .fuzz --sanitizer none -O --codegen-units 16 "$target" ".fuzz/corpus/$target" "${seeds[@]}" -- \
  -dict=.fuzz/words.dict -max_total_time="$seconds" -max_len=1024 -timeout=10
