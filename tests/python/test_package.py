"""The installed package as a whole, its samples and its manual."""

import gc
import importlib.metadata
import re
import sys
import threading
from pathlib import Path

import numpy as np
from support import CHECKOUT, RADIO, Case, run

import radio_pas
from radio_pas import _library


class Package(Case):
    def test_it_has_the_release_number_its_types_and_its_licences(self):
        self.assertEqual(radio_pas.__version__, importlib.metadata.version("radio_pas"))
        self.assertTrue(run(RADIO, "--version").startswith(radio_pas.__version__))
        files = {file.name: file for file in importlib.metadata.files("radio_pas")}
        self.assertIn("py.typed", files)
        for name in ["LICENSE", "THIRD-PARTY-NOTICES.md"]:
            self.assertEqual(files[name].read_binary(), (CHECKOUT / name).read_bytes())
        notices = Path(radio_pas.__file__).parent.glob("licenses/Microsoft.NETCore.App.Runtime.*/THIRD-PARTY-NOTICES.TXT")
        self.assertTrue(list(notices))

    def test_a_processor_without_avx2_is_told_so(self):
        cpuinfo = self.folder / "cpuinfo"
        cpuinfo.write_text("processor\t: 0\nflags\t\t: fpu sse4_2 avx f16c movbe bmi1 bmi2 fma\n")
        self.assertRefuses(ImportError, "lacks avx2.", _library.require_processor, "x86-64-v3", cpuinfo)
        _library.require_processor("x86-64-v2", cpuinfo)

    def test_another_thread_runs_during_a_call(self):
        shaper = radio_pas.Shaper(n=96, bits=168)
        bits, amplitudes = np.zeros((50_000, 168), np.uint8), np.zeros((50_000, 96), np.int32)
        call = (shaper._handle.number, bits.ctypes.data, bits.size, amplitudes.ctypes.data, amplitudes.size)

        # A call that kept the GIL could never be seen half done. On a busy machine one that frees it may take a few tries.
        for _ in range(100):
            amplitudes[:] = 0
            worker = threading.Thread(target=_library.library.radio_shape, args=call)
            worker.start()
            half_done = False
            while worker.is_alive() and not half_done:
                half_done = amplitudes[0, 0] == 1 and amplitudes[-1, -1] == 0
            worker.join()
            if half_done:
                return
        self.fail("No call was seen half done.")

    def test_an_object_is_closed_when_it_is_dropped(self):
        number = radio_pas.Shaper(n=8, bits=8)._handle.number
        gc.collect()
        self.assertIsNone(_library.library.radio_describe(number))

    def test_the_sample_that_compares_shapers(self):
        rows = [line.split() for line in run(sys.executable, CHECKOUT / "samples/python/compare_shapers.py").splitlines()]
        gains = {kind: float(gain) for kind, _, gain, *_ in rows[1:]}

        # The paper's figures at this size. Its CCDM has a composition of somewhat more energy than the best.
        self.assertAlmostEqual(gains["ess"], 1.11, delta=0.01)
        self.assertTrue(0.47 <= gains["ccdm"] < 0.6, gains)

    def test_the_sample_with_a_channel_of_its_own(self):
        *rows, finding = run(sys.executable, CHECKOUT / "samples/python/own_channel.py").splitlines()
        _, uniform, shaped = np.loadtxt(rows[1:]).T
        self.assertTrue(uniform[0] > 0.5 and uniform[-1] < 0.1 and shaped.sum() < 0.7 * uniform.sum(), rows)

        # The echo of 0.3 makes the gain swing between 0.7 and 1.3.
        offset, ripple = map(float, re.findall(r"\d[\d.]*", finding))
        self.assertEqual(offset, 20)
        self.assertAlmostEqual(ripple, 20 * np.log10(1.3 / 0.7), delta=0.2)

    def test_the_examples_of_the_manual(self):
        examples = re.findall(r"```python\n(.*?)```", (CHECKOUT / "docs/python.md").read_text(), re.S)
        (self.folder / "my-run").symlink_to(CHECKOUT / "tests/Radio.Experiments.Tests/Results/version-1")
        (self.folder / "counts.jsonl").symlink_to(CHECKOUT / "tests/Radio.Host.Tests/Released/1.0/simulation.jsonl")
        printed = run(sys.executable, "-W", "error", "-c", "\n".join(examples), cwd=self.folder)
        self.assertIn("b'Hello'", printed)
