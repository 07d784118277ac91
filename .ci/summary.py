"""Ends a CI run: repeats each failure, since a long log is read from its end, and prints the counts.

A skipped test is a failure, unless it needs the outside test files and RADIO_SHARED names no folder.

Usage: summary.py TRX_FOLDER [FAILED_STEP...]
"""

import os
import sys
from pathlib import Path
from xml.etree import ElementTree

TRX = "{http://microsoft.com/schemas/VisualStudio/TeamTest/2010}"
SHOWN_CHARACTERS = 1500
SKIPPED = "NotExecuted"

# The reason that tests/Support/SharedMaterial.cs gives.
NO_OUTSIDE_FILES = "RADIO_SHARED does not name the folder of outside test files."


def details(result: ElementTree.Element) -> list[str]:
    return [(part.text or "").strip() for part in result.iterfind(f".//{TRX}ErrorInfo/*")]


def describe(result: ElementTree.Element) -> str:
    outcome = result.get("outcome")
    heading = "Skipped, which CI counts as failed" if outcome == SKIPPED else outcome
    return "\n".join([f"{heading}: {result.get('testName')}", *(text[:SHOWN_CHARACTERS] for text in details(result))])


def is_excused(result: ElementTree.Element) -> bool:
    has_outside_files = os.path.isdir(os.environ.get("RADIO_SHARED", ""))
    return not has_outside_files and result.get("outcome") == SKIPPED and NO_OUTSIDE_FILES in details(result)


def main(folder: Path, failed_steps: list[str]) -> int:
    files = sorted(folder.glob("*.trx"))
    results = [result for file in files for result in ElementTree.parse(file).iter(f"{TRX}UnitTestResult")]
    others = [result for result in results if result.get("outcome") != "Passed"]
    excused = [result for result in others if is_excused(result)]
    failures = [result for result in others if not is_excused(result)]
    for result in excused:
        print(f"Skipped, as the outside test files are absent: {result.get('testName')}")
    for result in failures:
        print(describe(result))
    for step in failed_steps:
        print(f"Failed step: {step}")

    passed = len(results) - len(others)
    # A crashed test process, or a failed check outside the tests, fails no single test.
    failed = len(failures) or len(failed_steps)
    print(f"{passed} passed, {failed} failed" + (f", {len(excused)} skipped" if excused else ""))
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
