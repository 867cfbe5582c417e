#!/usr/bin/env bash
# Runs the allocator's tests under Valgrind. It cannot see into mimalloc's blocks, so the system's
# allocator stands in for that one, and a slab that is used after its release shows.
set -euo pipefail
source .ci/common.sh

command -v valgrind >/dev/null || { apt-get update -qq && apt-get install -qq -y valgrind; }
sed -e 's/^use mimalloc::MiMalloc;/use std::alloc::System as MiMalloc;/' -e '/libmimalloc_sys::/d' \
  src/memory.rs >"$scratch/memory.rs"
rustc --edition 2024 --test --allow warnings -C opt-level=1 -o "$scratch/memory" "$scratch/memory.rs"
valgrind --quiet --error-exitcode=1 "$scratch/memory"
