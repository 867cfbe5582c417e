#!/usr/bin/env bash
# Runs jsvet on a pseudo-terminal, where it uses colour and shows progress.
set -euo pipefail
source .ci/common.sh

python3 tools/benchmark/corpus.py "$CI_TOOLS/corpus"
cp -r "$CI_TOOLS/corpus" "$scratch/corpus"
cd "$scratch"
unset NO_COLOR
export TERM=xterm
escape=$'\e'

on_terminal() { script --quiet --return --command "$JSVET $*" /dev/null; }

printf 'var a = { new: "\e]0;title\a" };\n' >a.js
expect 1 "${escape}[" on_terminal --target es3 a.js
for flags in '' --diff; do
  shown=$(NO_COLOR=1 on_terminal --target es3 a.js "$flags" || true)
  [[ $shown == *'\u{1b}]0;title'* && $shown != *"$escape"* ]] || fail "raw escape in: $shown"
done
[[ $(on_terminal $'--bell\a' || true) != *$'\a'* ]] || fail 'a bad flag was echoed raw'

# A million lines keep one thread of an unoptimised build busy for well over a second.
expect 0 '/4959' on_terminal --threads 1 --select syntax-error corpus
echo 'colour, escapes and progress on a terminal: ok'
