#!/usr/bin/env bash
# Checks jsvet's findings and fixes against the real Rhino.
set -euo pipefail

command -v rhino >/dev/null || { apt-get update -qq && apt-get install -qq -y rhino; }
python3 tools/engines/rhino.py "$JSVET"
