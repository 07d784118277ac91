#!/usr/bin/env bash
# Sets up Debian's real HackRF and bladeRF modules over stand-ins for their vendor libraries, and prints the environment
# that uses them. Nothing is installed. See docs/stand-ins.md.
#
#   eval "$(tools/stand-ins/setup.sh)"
#   tools/stand-ins/setup.sh --packages     only gets the packages, which is all that the tests need
set -euo pipefail
source=$(cd "$(dirname "$0")" && pwd)
folder=$(realpath -m "$source/../../artifacts/stand-ins")

# The modules get a folder of their own, so that no other driver loads. The two -dev packages give the headers.
if [[ ! -d $folder/packages ]]; then
  mkdir -p "$folder"
  download=$(mktemp -d "$folder/download.XXXXXX")
  trap 'rm -rf "$download"' EXIT
  cd "$download"
  apt-get download soapysdr0.8-module-hackrf soapysdr0.8-module-bladerf libhackrf-dev libbladerf-dev >&2
  for package in *.deb; do
    dpkg -x "$package" all
  done
  mkdir -p packages/modules packages/empty
  mv all/usr/lib/*/SoapySDR/modules0.8/*.so packages/modules
  mv all/usr/include packages/include
  mv packages "$folder/packages"
  cd "$folder"
fi
[[ ${1:-} == --packages ]] && exit

cmake -S "$source" -B "$folder/build" -DVENDOR_HEADERS="$folder/packages/include" >&2
cmake --build "$folder/build" >&2

printf 'export SOAPY_SDR_ROOT=%q\n' "$folder/packages/empty"
printf 'export SOAPY_SDR_PLUGIN_PATH=%q\n' "$folder/packages/modules"
printf 'export LD_LIBRARY_PATH=%q\n' "$folder/build${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
