#!/usr/bin/env bash
# Prints the file extensions that $JSVET reads, sorted, from what its server asks an editor to watch.
set -euo pipefail

send() { printf 'Content-Length: %d\r\n\r\n%s' "${#1}" "$1"; }

watches='{"workspace":{"didChangeWatchedFiles":{"dynamicRegistration":true}}}'
{
  send '{"id":1,"method":"initialize","params":{"capabilities":'"$watches"'}}'
  send '{"method":"initialized"}'
  send '{"id":2,"method":"shutdown"}'
} | "$JSVET" lsp | grep -oP '\*\.\{\K[^}]+' | tr , '\n' | LC_ALL=C sort
