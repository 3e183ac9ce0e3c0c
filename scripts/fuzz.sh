#!/usr/bin/env bash
# The generated tests at length, under a 512 MiB heap cap. Usage: fuzz.sh [MUTATIONS [PROGRAMS [READERS [METHODS [PLACES]]]]]
set -euo pipefail
cd "$(dirname "$0")/.."
dotnet test tests/TableCheck.Tests -c Release --filter "DamagedAssemblyTests|SoundnessTests|GeneratedReaderTests|GeneratedMethodTests|GeneratedPlaceTests" --logger "console;verbosity=detailed" \
  -e DOTNET_GCHeapHardLimit=0x20000000 -e "TABLECHECK_MUTATIONS=${1:-100000}" -e "TABLECHECK_PROGRAMS=${2:-1000}" \
  -e "TABLECHECK_READERS=${3:-6000}" -e "TABLECHECK_METHODS=${4:-5000}" -e "TABLECHECK_PLACES=${5:-3000}"
