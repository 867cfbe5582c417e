#!/usr/bin/env bash
# Drives the language server from a real editor, with the set-up that the docs give.
set -euo pipefail
source .ci/common.sh

if ! command -v nvim >/dev/null || ! command -v luacheck >/dev/null; then
  apt-get update -qq && apt-get install -qq -y neovim lua-check
fi
luacheck --quiet --globals vim -- editors/neovim

bash .ci/extensions.sh >"$scratch/extensions.txt"
cd "$scratch"
printf 'const total = 3;\nconsole.log(totla);\n' >cart.js
export PATH="${JSVET%/*}:$PATH" XDG_CACHE_HOME=$scratch XDG_STATE_HOME=$scratch
export PLUGIN=$checkout/editors/neovim/jsvet.lua
expect 0 'All went well' timeout 120 nvim --headless -n -i NONE \
  -u "$PLUGIN" -c "luafile $checkout/editors/neovim/test.lua"
