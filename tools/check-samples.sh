#!/usr/bin/env bash
# Builds the samples from the packages in artifacts/packages, runs each, and checks what it prints.
# Usage: check-samples.sh RADIO, where RADIO is the executable that writes a recording and gives counts to compare.
set -euo pipefail

radio=$(realpath "$1")
samples=$(realpath "$(dirname "$0")/../samples")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Radio's packages go into a folder of their own, so that an earlier build of this version cannot stand in for them.
dotnet restore "$samples" -v q --packages "$scratch/packages"
dotnet build "$samples" -v q --no-restore -p:RunAnalyzers=false
for library in Shaping Coding Phy Channels Files Results Simulation Experiments; do
  test -s "$scratch/packages/radio.${library,,}"/*/lib/*/"Radio.$library.xml"
done
cd "$scratch"

run() { dotnet "$samples/$1/bin/Debug/net10.0/$1.dll" "${@:2}" | tee output; }

fail() { echo "The sample's output lacks: $1" >&2; exit 1; }

expect() { grep -qxF -- "$1" output || fail "$1"; }

# The number after the given text must lie between the two bounds.
expect_between() {
  awk -v text="$1" -v low="$2" -v high="$3" '
    index($0, text) == 1 { value = substr($0, length(text) + 1) + 0; found = value >= low && value <= high }
    END { exit !found }' output || fail "$1 $2 to $3"
}

run Loopback
grep -q 'at sample 1000: Hello, shaped world$' output || fail "the frame"

# The paper's sphere has a largest energy of 1120.
run ShapeBits
expect "Largest energy of a block: 1120"
expect "The bits came back: True"

run Codes
expect "LDPC: 972 bits in 1944, corrected: True"
expect "Convolutional: 972 bits in 1956, corrected: True"

# `radio experiment --mode pas --snr 15` loses 0.14 of its frames.
run CountErrors
expect_between "Frame error rate:" 0.12 0.16

run Simulate
counts=$("$radio" simulate --mode pas --snr 17 --payload 200 | awk '!/^#/ { print $3 " errors in " $2 " frames" }')
expect "17 dB: $counts"

printf '48656c6c6f\n576f726c64\n' | "$radio" encode --mode pas --psdu - --add-fcs --sample-rate 25e6 --out two.sigmf-meta
run DecodeRecording two.sigmf-meta
test "$(sed 's/.*: //' output | xargs)" = "48656C6C6F 576F726C64" || fail "the two frames"

run MeasureGain gain
expect_between "Gain of pas,shaper=ess at a frame error rate of 0.05:" 1.0 1.5
test -s gain/plot.png
mv output measured
run MeasureGain gain
cmp output measured
