#!/usr/bin/env bash
# Uses the packaged extension and the npm package in a real Visual Studio Code, shown in Chromium.
# With SCREENSHOT=FILE it also saves a picture of a finding there.
# Runs only when named.
set -euo pipefail
source .ci/common.sh

if ! command -v chromium >/dev/null || ! command -v ip >/dev/null; then
  apt-get update -qq
  apt-get install -qq -y --no-install-recommends chromium fonts-dejavu-core iproute2
fi

# code-server holds a build of Visual Studio Code whose server runs with no native module compiled.
# Later versions need a newer Node than 20.
version=4.100.3
installed=$CI_TOOLS/code-server-$version
if [[ ! -d $installed ]]; then
  (cd "$scratch" && npm pack --silent --prefer-offline "code-server@$version" | xargs tar -xzf)
  for part in lib/vscode lib/vscode/extensions; do
    (cd "$scratch/package/$part" && npm install --silent --prefer-offline --ignore-scripts --omit=dev)
  done
  mkdir -p "$CI_TOOLS"
  mv "$scratch/package" "$installed"
fi

export MONOREPO=$scratch/monorepo VSCODE=$installed/lib/vscode VSCODE_HOME=$scratch/home
CHROMIUM=$(command -v chromium)
SCREENSHOT=${SCREENSHOT:+$(realpath "$SCREENSHOT")}
export CHROMIUM SCREENSHOT

tarball=$(node packaging/npm/build.mjs --binary "$JSVET" --out "$MONOREPO/vendor")
npm install --silent --offline --save-dev --prefix "$MONOREPO" "$tarball"

cd editors/vscode
npm run --silent package >/dev/null

# With only loopback there, nothing can reach the server, and the editor can reach nothing.
if unshare --net true 2>/dev/null; then
  unshare --net bash -c 'ip link set lo up && npm run --silent test:editor'
else
  echo 'No network namespace can be made here, so the server listens on the loopback of this machine.'
  npm run --silent test:editor
fi
