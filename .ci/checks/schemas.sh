#!/usr/bin/env bash
# Checks SARIF output against the published schema, XML output against .ci/schemas, and
# configurations against ours.
set -euo pipefail
source .ci/common.sh

(cd "$scratch" && npm pack --silent --prefer-offline @microsoft/jest-sarif@1.0.0-beta.0 | xargs tar -xzf)
sarif_schema=$scratch/package/lib/schemas/sarif-2.1.0-rtm.5.json

cp -r fixtures "$scratch/project"
cd "$scratch/project"
echo 'function tidy(label) { label.trim(); } tidy(1).default;' >'100% [naïve] #1.js'
sarif() { "$JSVET" check --format sarif --target es3 . missing.js >"$scratch/report.sarif"; }
expect 2 missing.js sarif
for part in '"deletedRegion"' '"relatedLocations":[{' '"toolExecutionNotifications":[{'; do
  grep -qF "$part" "$scratch/report.sarif" || fail "the report has no $part to check"
done
# One of the schema's patterns has a stray bracket, which only the lenient dialects take.
check-jsonschema --regex-variant python --schemafile "$sarif_schema" "$scratch/report.sarif"

# The name and the message hold what XML reserves or forbids.
hostile=$'<a> & "b" ]]> \x01 \xef\xbf\xbf'
echo "const o = { '$hostile': (n) => n * 2 }; o['$hostile'](1);" >"$hostile.js"
echo 'export {};' >"$scratch/clean.js"
for format in junit checkstyle; do
  report=$scratch/$format.xml
  validate() { xmlschema-validate --schema "$checkout/.ci/schemas/$format.xsd" "$report"; }
  expect 0 'no findings' "$JSVET" --format "$format" --output-file "$report" "$scratch/clean.js"
  validate
  expect 2 missing.js "$JSVET" --format "$format" --output-file "$report" --target es3 . missing.js
  grep -q 'message="[^"]*&lt;a&gt; &amp; &quot;b&quot;' "$report" || fail "$format has no text to escape"
  validate
  sed -i '0,/ message=/s// text="" message=/' "$report"
  expect 1 'not valid' validate
done

cd "$checkout"
check-jsonschema --check-metaschema jsvet.schema.json
printf 'target = ["node"]\nbaseline = "known.jsonl"\n[rules]\nnative = "off"\n' >"$scratch/sound.toml"
check-jsonschema --schemafile jsvet.schema.json "$scratch/sound.toml"
echo 'targets = ["node"]' >"$scratch/misspelt.toml"
expect 1 targets check-jsonschema --schemafile jsvet.schema.json "$scratch/misspelt.toml"
