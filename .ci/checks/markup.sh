#!/usr/bin/env bash
# Compares the names that jsvet leaves unresolved in markup with Vue's and Svelte's own compilers.
set -euo pipefail
source .ci/common.sh

npm ci --silent --prefer-offline --ignore-scripts --prefix tools/markup
npm run --silent --prefix tools/markup lint
npm run --silent --prefix tools/markup build

projects=()
for project in fixtures/markup/*/; do
  [[ $project == */broken/ || $project == */suppressed/ ]] || projects+=("$project")
done
node tools/markup/dist/compare.js "$JSVET" "${projects[@]}" | tee "$scratch/report"
if grep -q '^fixtures/markup/compilers/.* one way' "$scratch/report"; then
  fail "the fixtures in fixtures/markup/compilers must be compared both ways"
fi

# The comparison must notice a jsvet that misses a name, and one that invents a name. This one is
# shown other code than the compilers are.
cat >"$scratch/jsvet" <<'SCRIPT'
#!/bin/sh
sed -i 's/{{ sku }}/{{ code }}/; s/{{ first }}/{{ frist }}/' Loops.vue
sed -i 's/{artist}/{singer}/; s/{intro}/{inrto}/' Blocks.svelte
exec "$JSVET" "$@"
SCRIPT
chmod +x "$scratch/jsvet"
node tools/markup/dist/compare.js "$scratch/jsvet" fixtures/markup/compilers >"$scratch/report" &&
  fail "the comparison accepts wrong names"
for wrong in 'sku.*the compiler' 'first.*jsvet' 'artist.*the compiler' 'intro.*jsvet'; do
  grep -q "$wrong$" "$scratch/report" || fail "the comparison should report $wrong"
done
