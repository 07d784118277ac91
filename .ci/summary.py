"""Ends a CI run: repeats each failure, since a long log is read from its end, and prints the counts.

Usage: summary.py TRX_FOLDER [FAILED_STEP...]
"""

import sys
from pathlib import Path
from xml.etree import ElementTree

TRX = "{http://microsoft.com/schemas/VisualStudio/TeamTest/2010}"
SHOWN_CHARACTERS = 1500


def describe(result: ElementTree.Element) -> str:
    outcome = result.get("outcome")
    heading = "Skipped, which CI counts as failed" if outcome == "NotExecuted" else outcome
    details = [(part.text or "")[:SHOWN_CHARACTERS] for part in result.iterfind(f".//{TRX}ErrorInfo/*")]
    return "\n".join([f"{heading}: {result.get('testName')}", *details])


def main(folder: Path, failed_steps: list[str]) -> int:
    results = [result for file in sorted(folder.glob("*.trx")) for result in ElementTree.parse(file).iter(f"{TRX}UnitTestResult")]
    failures = [result for result in results if result.get("outcome") != "Passed"]
    for result in failures:
        print(describe(result))
    for step in failed_steps:
        print(f"Failed step: {step}")

    passed = len(results) - len(failures)
    # A crashed test process, or a failed check outside the tests, fails no single test.
    failed = len(failures) or len(failed_steps)
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
