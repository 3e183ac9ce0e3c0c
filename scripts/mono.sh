#!/usr/bin/env bash
# Runs the net472 task, the one for Visual Studio, under Mono. On Debian it installs Mono if that is missing.
set -euo pipefail
cd "$(dirname "$0")/.."
command -v mono >/dev/null || { apt-get update && apt-get install -y mono-complete; }
dotnet test tests/TableCheck.Tests -c Release --filter TestCategory=Framework
