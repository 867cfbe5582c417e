#!/usr/bin/env bash
# Runs TC39's parser tests: no valid program may be refused, and few invalid ones accepted.
set -euo pipefail
source .ci/common.sh

npm_tools parser test262-parser-tests@0.0.5
cd "$scratch"
cp -r "$CI_TOOLS"/parser/node_modules/test262-parser-tests/{pass,fail,early} .
for module in */*.module.js; do mv "$module" "${module%.module.js}.mjs"; done

refused() {
  "$JSVET" --all-files --target browser --select syntax-error --select nonstandard-syntax --format concise "$1" \
    >report 2>/dev/null || [[ $? == 1 ]] || fail "jsvet could not check $1"
  cut -d: -f1 report | sort -u | grep -c "^$1/" || true
}

# The invalid programs that pass are mostly valid by now, or valid as a module or as CommonJS.
for expectation in 'pass -eq 0' 'fail -ge 708' 'early -ge 657'; do
  read -r kind comparison bound <<<"$expectation"
  count=$(refused "$kind")
  echo "$kind: $count of $(find "$kind" -type f | wc -l) refused"
  test "$count" "$comparison" "$bound" || fail "expected $expectation"
done
