#!/usr/bin/env bash
# Installs the committed Python package from a git URL and from a wheel, runs each in an empty folder, and runs its tests.
# Usage: check-python.sh RADIO, where RADIO is the executable that the tests compare with.
set -euo pipefail

radio=$(realpath "$1")
checkout=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Makes a virtual environment that has the system's pip and NumPy, and installs into it.
install() {
  /usr/bin/python3 -m venv --system-site-packages --without-pip "$scratch/$1"
  "$scratch/$1/bin/python" -m pip install --quiet --no-index --cache-dir "$scratch/cache" "$2"
}

# With no environment, so with no way to find .NET.
check_example() {
  mkdir "$scratch/$1/empty"
  (cd "$scratch/$1/empty" && env -i ../bin/python -) <<'PYTHON'
import pathlib, sys
import numpy as np
import radio_pas

bits = np.random.default_rng(1).integers(0, 2, (10, 168))
psdu = radio_pas.add_fcs(b"Hello")

shaper = radio_pas.Shaper(ask=8, n=96, bits=168)
amplitudes = shaper.shape(bits)
samples = radio_pas.encode("pas", psdu)
frames = radio_pas.decode(samples)

assert amplitudes.shape == (10, 96) and (shaper.deshape(amplitudes) == bits).all()
assert samples.dtype == np.complex64 and [frame.psdu for frame in frames] == [psdu]
assert radio_pas.__file__.startswith(sys.prefix)
loaded = pathlib.Path("/proc/self/maps").read_text()
assert "libradio_pas.so" in loaded and "dotnet" not in loaded and "coreclr" not in loaded
PYTHON
}

install from-git "git+file://$checkout@$(git -C "$checkout" rev-parse HEAD)#subdirectory=hosting/python"
check_example from-git

# pip keeps the wheel that it built from a commit, which saves compiling a second time.
wheel=$(find "$scratch/cache" -name 'radio_pas-*.whl')
du -m "$wheel" | awk '{ print $1 " MB" }'
rm -rf "$scratch/from-git"
PATH=/nonexistent install from-wheel "$wheel"
check_example from-wheel

RADIO_EXECUTABLE=$radio "$scratch/from-wheel/bin/python" -B -m unittest discover -s "$checkout/tests/python"
