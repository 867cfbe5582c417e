#!/usr/bin/env bash
# Makes real commits through pre-commit, husky with lint-staged, and lefthook, set up as
# docs/git-hooks.md says.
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

start_repository lefthook
cat >lefthook.yml <<'YAML'
pre-commit:
  commands:
    jsvet:
      run: jsvet check --staged
YAML
lefthook install
check_commits
