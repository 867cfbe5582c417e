#!/usr/bin/env bash
# Compares `invalid-base64` with Node's and the JDK's decoders on seeded strings.
set -euo pipefail

command -v javac >/dev/null || { apt-get update -qq && apt-get install -qq -y default-jdk-headless; }
python3 tools/base64/compare.py "$JSVET"
