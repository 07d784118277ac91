"""What the tests of the Python package share. They test the installed package; tools/check-python.sh runs them."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
RADIO = os.environ.get("RADIO_EXECUTABLE", CHECKOUT / "hosting/Radio.Host/bin/Release/net10.0/radio")


def run(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, f"{command} ended with {done.returncode}: {done.stderr}"
    return done.stdout


def radio(*arguments, **options):
    """The objects that a command prints with --json."""
    return [json.loads(line) for line in run(RADIO, *arguments, "--json", **options).splitlines()]


def flags(options):
    """Keyword arguments as the flags of the same names."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif isinstance(value, list):
            words += [flag, ",".join("x" if item is None else str(item) for item in value)]
        else:
            words += [flag, value]
    return words


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def assertRefuses(self, error, cause, call, *arguments, **options):
        with self.subTest(cause):
            with self.assertRaises(error) as raised:
                call(*arguments, **options)
            self.assertIn(cause, str(raised.exception))
            self.assertNotIn("\n", str(raised.exception))
