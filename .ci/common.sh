# Shared by the checks that use jsvet from outside the checkout, as its users do.
# shellcheck shell=bash

checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# expect STATUS TEXT COMMAND...: the command exits with STATUS, having printed TEXT.
expect() {
  local wanted=$1 text=$2 status=0 output
  shift 2
  output=$("$@" 2>&1) || status=$?
  [[ $status == "$wanted" && $output == *"$text"* ]] ||
    fail "\`$*\` should exit $wanted and print '$text', but it exited $status with:"$'\n'"$output"
}

# npm_tools NAME PACKAGE...: installs pinned packages in $CI_TOOLS/NAME, running none of their scripts.
npm_tools() {
  npm install --silent --prefer-offline --ignore-scripts --prefix "$CI_TOOLS/$1" "${@:2}"
}

# Every way of installing builds in the release profile. Without optimisation, and in one target
# directory, all of them together compile the dependencies once.
use_light_release_builds() {
  export CARGO_TARGET_DIR=$checkout/target/light
  # No variable of cargo's reaches the levels that Cargo.toml sets for single crates.
  export RUSTFLAGS='-Copt-level=0 -Cdebug-assertions=off -Clto=off'
}
