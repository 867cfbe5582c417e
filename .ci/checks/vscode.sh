#!/usr/bin/env bash
# Packages, lints, type-checks and tests the Visual Studio Code extension.
set -euo pipefail
source .ci/common.sh

cd editors/vscode
rm -f jsvet.vsix
npm run --silent package
npm run --silent check
npm test --silent
expect 0 extension/dist/extension.js python3 -m zipfile --list jsvet.vsix

bash "$checkout/.ci/extensions.sh" >"$scratch/read"
node --print 'require("./src/extensions.json").sort().join("\n")' | diff - "$scratch/read" ||
  fail 'src/extensions.json differs from the extensions that jsvet reads'
