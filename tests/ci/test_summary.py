"""Which runs .ci/summary.py lets pass."""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]

# Taken from the tests' own source, so that the two cannot drift apart.
NO_OUTSIDE_FILES = re.search(r'Skip\.IfNot\(.*"(.*)"\)', (CHECKOUT / "tests/Support/SharedMaterial.cs").read_text())[1]
PASSED = ("Passed", "")


def summarise(*results, outside_files, failed_steps=()):
    rows = "".join(
        f'<UnitTestResult testName="Test{number}" outcome="{outcome}">'
        f"<Output><ErrorInfo><Message>{message}</Message></ErrorInfo></Output></UnitTestResult>"
        for number, (outcome, message) in enumerate(results)
    )
    with tempfile.TemporaryDirectory() as folder:
        namespace = "http://microsoft.com/schemas/VisualStudio/TeamTest/2010"
        Path(folder, "run.trx").write_text(f'<TestRun xmlns="{namespace}"><Results>{rows}</Results></TestRun>')
        environment = os.environ | {"RADIO_SHARED": folder if outside_files else f"{folder}/absent"}
        command = [sys.executable, CHECKOUT / ".ci/summary.py", folder, *failed_steps]
        run = subprocess.run(command, env=environment, capture_output=True, text=True)
    return run.returncode, run.stdout.splitlines()


class SummaryTests(unittest.TestCase):
    def test_a_clean_run_passes(self):
        self.assertEqual((0, ["1 passed, 0 failed"]), summarise(PASSED, outside_files=True))

    def test_without_the_outside_files_their_tests_are_named_and_excused(self):
        self.assertEqual(
            (0, ["Skipped, as the outside test files are absent: Test1", "1 passed, 0 failed, 1 skipped"]),
            summarise(PASSED, ("NotExecuted", NO_OUTSIDE_FILES), outside_files=False),
        )

    def test_with_the_outside_files_the_same_skip_fails(self):
        self.assert_one_failure(PASSED, ("NotExecuted", NO_OUTSIDE_FILES), outside_files=True)

    def test_any_other_skip_fails_either_way(self):
        for outside_files in (True, False):
            self.assert_one_failure(PASSED, ("NotExecuted", "tshark is not installed."), outside_files=outside_files)

    def test_a_failure_is_never_excused(self):
        self.assert_one_failure(PASSED, ("Failed", NO_OUTSIDE_FILES), outside_files=False)

    def test_a_failed_step_fails(self):
        self.assert_one_failure(PASSED, outside_files=False, failed_steps=["readme"])

    def test_a_run_in_which_nothing_passed_fails(self):
        self.assertEqual(1, summarise(("NotExecuted", NO_OUTSIDE_FILES), outside_files=False)[0])

    def assert_one_failure(self, *results, **conditions):
        code, lines = summarise(*results, **conditions)
        self.assertEqual((1, "1 passed, 1 failed"), (code, lines[-1]))


if __name__ == "__main__":
    unittest.main()
