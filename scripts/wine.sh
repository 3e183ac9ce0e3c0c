#!/usr/bin/env bash
# Runs the win-x64 tool and the precompiled win-x64 task under Wine. On Debian it installs Wine if that is missing.
set -euo pipefail
cd "$(dirname "$0")/.."
command -v wine >/dev/null || { apt-get update && apt-get install -y --no-install-recommends wine wine64; }
dotnet test tests/TableCheck.Tests -c Release --filter TestCategory=Wine -e TABLECHECK_WINE=1
