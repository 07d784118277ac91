#!/usr/bin/env bash
# Installs the committed code in each way that docs/installation.md gives, outside the checkout, and runs it in empty folders.
set -euo pipefail

checkout=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
largest_package_mb=40

# Runs a short experiment with the given command in a new empty folder.
check_experiment() {
  local folder
  folder=$(mktemp -d -p "$scratch")
  (cd "$folder" && "$@" experiment --frames 200 --snr 14:1:19 --json >result.json)
  grep -q '"gain_db":[0-9]' "$folder/result.json"
  test -s "$folder"/results/*/plot.png
}

# Starts the daemon, and fetches the embedded dashboard.
check_daemon() {
  /usr/bin/python3 -B - "$checkout/tools/load" "$1" "$scratch" <<'PYTHON'
import pathlib, sys
sys.path.insert(0, sys.argv[1])
import harness
with harness.Daemon(sys.argv[2], pathlib.Path(sys.argv[3]), "daemon", []) as daemon:
    assert b"<title>Radio</title>" in daemon.fetch("")
    assert daemon.stop()[0] == 0
PYTHON
}

# A build must carry our licence, and the notices of what it holds.
check_notices() {
  local file
  for file in LICENSE THIRD-PARTY-NOTICES.md licenses/{PlotFont.LICENSE.txt,ScottPlot/NOTICES.txt,SkiaSharp/LICENSE.txt} \
    licenses/SkiaSharp.NativeAssets.Linux.NoDependencies/THIRD-PARTY-NOTICES.txt; do
    test -s "$1/$file" || { echo "$1 lacks $file." >&2; exit 1; }
  done
}

echo "== From a clone"
git clone -q "file://$checkout" "$scratch/clone"
cd "$scratch/clone"
dotnet build -c Release hosting/Radio.Host -v q -p:RunAnalyzers=false
check_experiment dotnet run -c Release --no-build --project "$PWD/hosting/Radio.Host" --

echo "== As a .NET tool"
dotnet pack -v q -p:RunAnalyzers=false -o artifacts/packages
du -m artifacts/packages/Radio.Tool.*.nupkg | awk -v most=$largest_package_mb '{ print $1 " MB"; exit $1 > most }'
dotnet tool install Radio.Tool --source artifacts/packages --tool-path "$scratch/tool"
check_experiment "$scratch/tool/radio"
check_daemon "$scratch/tool/radio"
check_notices "$(dirname "$(find "$scratch/tool" -name radio.dll)")"

echo "== As libraries"
tools/check-samples.sh "$scratch/tool/radio"

echo "== As a Python package"
tools/check-python.sh "$scratch/tool/radio"

echo "== Self-contained"
dotnet publish hosting/Radio.Host -v q --use-current-runtime --self-contained -p:RunAnalyzers=false -o "$scratch/alone"
test -s "$scratch/alone/libcoreclr.so"
check_notices "$scratch/alone"
test -s "$scratch"/alone/licenses/Microsoft.NETCore.App.Runtime.*/THIRD-PARTY-NOTICES.TXT
du -sm "$scratch/alone" | awk '{ print $1 " MB" }'
rm -rf "$scratch/clone/src" "$scratch/clone/hosting"
check_experiment env -i "$scratch/alone/radio"
check_daemon "$scratch/alone/radio"
echo "Every installation works."
