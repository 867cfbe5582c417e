#!/usr/bin/env bash
# Compares the file that an import leads to with Node's and TypeScript's, on seeded layouts.
set -euo pipefail
source .ci/common.sh

npm_tools resolver typescript@5.9.3
python3 tools/resolver/compare.py "$JSVET" "$CI_TOOLS/resolver/node_modules/typescript"
