#!/usr/bin/env bash
# Lints and type-checks the shell, Python and packaging scripts, and the workflow.
set -euo pipefail

command -v shellcheck >/dev/null || { apt-get update -qq && apt-get install -qq -y shellcheck; }
git ls-files -z .ci/run '*.sh' | xargs -0 shellcheck --external-sources

ruff check --no-cache . tools/dist
ruff format --no-cache --check --exclude '*.md' . tools/dist
# Each directory is a program of its own, whose module names may recur in another.
git ls-files '*.py' ':!tests' | xargs -n 1 dirname | sort -u | while read -r program; do
  mypy --strict --cache-dir "$CI_TOOLS/mypy" "$program"/*.py
done
MYPYPATH=tools mypy --strict --cache-dir "$CI_TOOLS/mypy" tools/dist

npm install --silent --prefer-offline --no-package-lock --prefix packaging/npm
npm run --silent --prefix packaging/npm check

check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
