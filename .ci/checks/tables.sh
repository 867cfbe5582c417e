#!/usr/bin/env bash
# Lints and type-checks the generator, and checks that data/builtins is what it generates.
set -euo pipefail
source .ci/common.sh

if ! command -v rhino >/dev/null || ! command -v javap >/dev/null; then
  apt-get update -qq && apt-get install -qq -y rhino openjdk-17-jdk-headless
fi

npm ci --silent --prefer-offline --ignore-scripts --prefix tools/tables
npm run --silent --prefix tools/tables lint
npm run --silent --prefix tools/tables generate -- "$scratch"
diff --recursive --exclude README.md data/builtins "$scratch" || fail "data/builtins is out of date"
