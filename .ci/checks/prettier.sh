#!/usr/bin/env bash
# Has Prettier reformat the fixtures. Their baseline and their fingerprints must outlast that.
set -euo pipefail
source .ci/common.sh

npm_tools prettier prettier@3.10.3

# fingerprints FLAG...: those of the findings, sorted. Findings give a status of 1.
fingerprints() {
  { "$JSVET" --format gitlab "$@" || (($? == 1)); } | { grep -o '"fingerprint":"[^"]*"' || true; } | sort
}

# try_style TARGET OPTION...
try_style() {
  local flags=(--target "$1") all returned changed
  rm -rf "$scratch/project"
  cp -r "$checkout/fixtures" "$scratch/project"
  cd "$scratch/project"
  # A comment that is wrapped away from its code gives findings that are truly new.
  grep -rlZE '(jsvet|lint|biome|@ts)-(ignore|disable|expect)' . | xargs -0 rm
  expect 0 Recorded "$JSVET" "${flags[@]}" --write-baseline known.jsonl
  fingerprints "${flags[@]}" >"$scratch/before"

  # Some fixtures are not standard JavaScript, for which Prettier exits with 2.
  "$CI_TOOLS/prettier/node_modules/.bin/prettier" --no-config --no-editorconfig --write --list-different \
    "${@:2}" '**/*.{js,jsx,mjs,cjs,ts,tsx,vue,html}' >"$scratch/formatted" 2>/dev/null || (($? == 2))
  (($(wc -l <"$scratch/formatted") > 200)) || fail "Prettier changed too few files"

  all=$(wc -l <"$scratch/before")
  returned=$(fingerprints "${flags[@]}" --baseline known.jsonl | wc -l)
  changed=$(fingerprints "${flags[@]}" | comm -13 "$scratch/before" - | wc -l)
  echo "$*: of $all findings, $returned came back and $changed have a new fingerprint"
  ((all > 500)) || fail "the fixtures have too few findings"
  ((returned * 100 <= all && changed * 100 <= all)) || fail "that is more than 1%"

  echo 'export function added(text) { text.trim(); }' >>demo/orders.mjs
  expect 1 'text.trim' "$JSVET" "${flags[@]}" --baseline known.jsonl demo/orders.mjs
  cd "$checkout"
}

try_style browser --print-width 80 --trailing-comma all
try_style es5 --print-width 40 --trailing-comma none --no-semi --single-quote --use-tabs --arrow-parens avoid
