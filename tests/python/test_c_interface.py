"""A C program on the installed header and library, and the same indices in C, in Python and on the command line."""

import json
import random
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from support import CHECKOUT, Case, flags, radio, run

import radio_pas
from radio_pas import _library

PACKAGE = Path(radio_pas.__file__).parent

SHAPERS = [
    dict(ask=8, n=96, bits=168),
    dict(ask=16, n=48, bits=128, kind="oess"),
    dict(n=40, emax=500, kind="laroia", mantissa=12),
    dict(n=32, bits=50, kind="shell"),
    dict(composition=[37, 30, 19, 10]),
    dict(n=24, bits=30, weights=[0, 1, None, 6]),
    dict(n=24, bits=40, pmf=[0.4, 0.3, 0.2, 0.1], resolution=4),
    dict(ask=64, n=64, bits=300, shaped_bits=2),
    dict(n=6, bits=9, kind="lut"),
    dict(n=16, emax=176, kind="single-shell"),
]


class CInterface(Case):
    def build(self, source):
        program = self.folder / "client"
        strict = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic"]
        run("gcc", *strict, source, "-o", program, f"-I{PACKAGE}", f"-L{PACKAGE}", "-lradio_pas", f"-Wl,-rpath,{PACKAGE}")
        return program

    def compare_sequences(self, client, options):
        shaper = radio_pas.Shaper(**options)
        draws = random.Random(1)
        indices = [0, 1, 2**shaper.bits - 1, *(draws.getrandbits(shaper.bits) for _ in range(50))]
        blocks = [f"{index:0{shaper.bits}b}"[::-1] for index in indices]
        in_python = shaper.shape([[int(bit) for bit in block] for block in blocks])
        self.assertEqual([shaper.index(sequence) for sequence in in_python], indices, options)

        in_c = run(client, "shape", json.dumps(options), input="\n".join(blocks))
        self.assertEqual(np.loadtxt(in_c.splitlines()).tolist(), in_python.tolist(), options)
        lines = radio("shaper", *flags(options), "--shape", "-", input="\n".join(blocks))
        self.assertEqual([line["amplitudes"] for line in lines], in_python.tolist(), options)

    def test_a_c_program_sends_receives_and_survives_its_mistakes(self):
        client = self.build(Path(__file__).with_name("client.c"))
        self.assertEqual(run(client, "check", env={}).strip(), radio_pas.__version__)

    def test_the_same_indices_give_the_same_sequences_in_python_in_c_and_on_the_command_line(self):
        client = self.build(Path(__file__).with_name("client.c"))
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(lambda options: self.compare_sequences(client, options), SHAPERS))

    def test_the_header_the_library_and_the_package_name_the_same_things(self):
        header = re.sub(r"/\*.*?\*/", "", (PACKAGE / "radio_pas.h").read_text(), flags=re.S)
        declared = set(re.findall(r"(radio_\w+)\(", header))
        self.assertEqual(declared, set(re.findall(r" T (radio_\w+)", run("nm", "-D", _library.PATH))))
        self.assertEqual(declared, set(_library.SIGNATURES))

        members = re.findall(r"(\w+);", re.search(r"struct radio_frame \{(.*?)\}", header, re.S)[1])
        self.assertEqual(members, [name for name, _ in _library.CFrame._fields_])

    def test_the_example_of_the_manual(self):
        (example,) = re.findall(r"```c\n(.*?)```", (CHECKOUT / "docs/python.md").read_text(), re.S)
        (self.folder / "example.c").write_text(example)
        self.assertEqual(run(self.build(self.folder / "example.c")), "1 3 1 3\n")
