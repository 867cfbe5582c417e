#!/usr/bin/env bash
# Makes real commits through husky, pre-commit, lefthook and lint-staged, set up as
# `jsvet hook install` and docs/git-hooks.md say.
set -euo pipefail
source .ci/common.sh

npm_tools hooks husky@9.1.7 lint-staged@16.4.0 lefthook@2.2.4
PATH=$(dirname "$JSVET"):$CI_TOOLS/hooks/node_modules/.bin:$PATH
export GIT_CONFIG_GLOBAL=/dev/null PRE_COMMIT_HOME=$scratch/pre-commit-home
# Hook managers stand aside when they see this.
unset CI
use_light_release_builds

good='export const tidy = (label) => label.trim();'
bad='export function tidy(label) { label.trim(); }'

start_repository() {
  git init --quiet "$scratch/$1"
  cd "$scratch/$1"
  git config user.name jsvet
  git config user.email jsvet@example.invalid
  echo 'exclude = ["vendor/**"]' >jsvet.toml
  git add jsvet.toml
  git commit --quiet --message 'Configure jsvet'
}

check_commits() {
  echo "$bad" >'tidy up.js'
  git add --all
  echo "$good" >'tidy up.js'
  expect 1 discarded-result git commit --message 'Bad staged copy'
  [[ $(<'tidy up.js') == "$good" ]] || fail 'the working copy was changed'

  git add --all
  echo "$bad" >'tidy up.js'
  expect 0 'Good staged copy' git commit --message 'Good staged copy'
  [[ $(<'tidy up.js') == "$bad" ]] || fail 'the working copy was changed'

  mkdir vendor
  echo "$bad" >vendor/old.js
  git add vendor
  expect 0 'Only excluded files' git commit --message 'Only excluded files'
  echo "commits through $(basename "$PWD"): ok"
}

# The lines that `hook install` says to copy into the file of this name.
advice() {
  expect 2 "$1" jsvet hook install >&2
  { jsvet hook install 2>&1 || true; } | sed -n 's/^    //p'
}

# The manager's own check, which fails while a file called `frozen` exists, must stay on too.
check_advised_commits() {
  check_commits
  touch frozen
  expect 1 '' git commit --allow-empty --message 'Frozen'
  rm frozen

  git checkout --quiet -- 'tidy up.js'
  echo "import { tidy } from './tidy up.js'; console.log(tidy(' a '));" >main.js
  git add --all
  expect 0 'A caller' git commit --message 'A caller'
  sed -i 's/tidy/neaten/' 'tidy up.js'
  expect 1 'changed here' git commit --all --message 'A broken caller'
}

start_repository husky
husky
echo 'test ! -e frozen' >.husky/pre-commit
printf '%s\n' "$(advice .husky/pre-commit)" "$(<.husky/pre-commit)" >.husky/pre-commit
check_advised_commits

start_repository pre-commit-local
cat >.pre-commit-config.yaml <<'YAML'
repos:
- repo: local
  hooks:
    - { id: own, name: own, language: system, entry: test ! -e frozen, pass_filenames: false, always_run: true }
YAML
pre-commit install
advised=$(advice .pre-commit-config.yaml)
echo "$advised" >>.pre-commit-config.yaml
check_advised_commits

start_repository lefthook
printf 'pre-commit:\n  commands:\n    own:\n      run: test ! -e frozen\n' >lefthook.yml
lefthook install
advised=$(advice lefthook.yml)
tail -n +3 <<<"$advised" >>lefthook.yml
check_commits

for hook in jsvet jsvet-system; do
  start_repository "pre-commit-$hook"
  cat >.pre-commit-config.yaml <<YAML
repos:
  - repo: $checkout
    rev: $(git -C "$checkout" rev-parse HEAD)
    hooks:
      - id: $hook
YAML
  pre-commit install --install-hooks
  check_commits
done

start_repository lint-staged
echo '{ "*.{js,mjs,cjs,jsx,ts,mts,cts,tsx,html,htm,vue,svelte,astro}": "jsvet check --force-exclude" }' \
  >.lintstagedrc.json
husky
echo 'lint-staged' >.husky/pre-commit
check_commits
