#!/usr/bin/env bash
# Fixes every reserved property in the benchmark's million lines, and runs some of the result.
set -euo pipefail
source .ci/common.sh

python3 tools/benchmark/corpus.py "$CI_TOOLS/corpus"
cp -r "$CI_TOOLS/corpus" "$scratch/corpus"
cd "$scratch/corpus"

es3() { "$JSVET" check --all-files --target es3 --statistics --select reserved-property "$@"; }
digest() { find . -type f -print0 | sort -z | xargs -0 cksum | cksum; }

expect 0 Fixed es3 --fix
fixed=$(digest)
expect 0 'no findings' es3 --fix --select syntax-error
[[ $(digest) == "$fixed" ]] || fail 'a second run changed files'

expect 0 '[[2,4],[6]] true' node --print '
  const _ = require("./lodash/lodash.js");
  const memoized = _.memoize(_.identity);
  memoized("key");
  JSON.stringify(_.chunk(_.uniq([2, 4, 4, 6]), 2)) + " " + memoized.cache.delete("key")'

# lodash already avoids reserved words, whereas the TypeScript compiler has hundreds.
compiler=typescript/lib/typescript.js
! cmp --silent "$compiler" "$CI_TOOLS/corpus/$compiler" || fail "$compiler had nothing to fix"
expect 0 'var n = 1;' node --print "require('./$compiler').transpile('const n: number = 1')"
echo 'the fixed corpus parses and runs: ok'
