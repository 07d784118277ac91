"""Builds the wheel for pip (PEP 517): `dotnet publish` compiles the library, and the rest is a zip file.

It needs no other Python package, so pip fetches nothing to build it.
"""

from __future__ import annotations

import base64
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

PROJECT = Path(__file__).resolve().parents[1]
CHECKOUT = PROJECT.parents[1]
NATIVE = CHECKOUT / "hosting/Radio.Native"
LIBRARY = "libradio_pas" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
LICENCES = ["LICENSE", "THIRD-PARTY-NOTICES.md"]

# The library is called through ctypes, so one wheel serves every Python on its platform.
TAG = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")


class UnsupportedOperation(Exception):
    """PEP 517's way to say that there is no source archive."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("radio_pas builds from the whole repository, so it has no source archive. Build a wheel.")


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    for name, content in metadata().items():
        path = Path(metadata_directory, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return dist_info()


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    sources = [*sorted(PROJECT.glob("radio_pas/*.py")), PROJECT / "radio_pas/py.typed"]
    files = {f"radio_pas/{path.name}": path.read_bytes() for path in sources}
    files["radio_pas/instruction_set.txt"] = instruction_set().encode()
    files.update({f"radio_pas/{name}": content for name, content in publish().items()})
    files.update(metadata())

    record = f"{dist_info()}/RECORD"
    rows = [f"{name},sha256={digest(content)},{len(content)}\n" for name, content in files.items()]
    files[record] = "".join([*rows, f"{record},,\n"]).encode()

    wheel = f"radio_pas-{version()}-{TAG}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel), "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


def version() -> str:
    settings = CHECKOUT / "Directory.Build.props"
    if not settings.exists():
        sys.exit("radio_pas builds from the whole repository. Install it in place, with pip 21.3 or later.")
    return ElementTree.parse(settings).findall(".//Version")[0].text or ""


def dist_info() -> str:
    return f"radio_pas-{version()}.dist-info"


def metadata() -> dict[str, bytes]:
    package = [
        "Metadata-Version: 2.1",
        "Name: radio_pas",
        f"Version: {version()}",
        "Summary: Probabilistic amplitude shaping and an 802.11 OFDM transceiver, on NumPy arrays",
        "License: MIT",
        "Classifier: Typing :: Typed",
        "Requires-Python: >=3.9",
        "Requires-Dist: numpy>=1.21",
    ]
    wheel = ["Wheel-Version: 1.0", "Generator: radio_pas_backend", "Root-Is-Purelib: false", f"Tag: {TAG}"]
    files = {"METADATA": "\n".join([*package, ""]).encode(), "WHEEL": "\n".join([*wheel, ""]).encode()}
    files.update({f"licenses/{name}": (CHECKOUT / name).read_bytes() for name in LICENCES})
    return {f"{dist_info()}/{name}": content for name, content in files.items()}


def digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")


def instruction_set() -> str:
    """Empty where the compiler's default serves."""
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return ""
    return "x86-64-v2" if os.environ.get("RADIO_PAS_AVX2") == "0" else "x86-64-v3"


def publish() -> dict[str, bytes]:
    """The library, its header, and the notices of the code that is compiled into it."""
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        sys.exit("Building radio_pas needs the .NET 10 SDK, and `dotnet` is not on the PATH. A built wheel needs none.")

    with tempfile.TemporaryDirectory() as output:
        command = [dotnet, "publish", "--output", output, "--verbosity", "quiet", "-nodeReuse:false"]
        command += ["-p:RunAnalyzers=false", f"-p:IlcInstructionSet={instruction_set()}"]
        if subprocess.run(command, cwd=NATIVE, stdin=subprocess.DEVNULL).returncode != 0:
            sys.exit("`dotnet publish` failed, as shown above. It needs the .NET 10 SDK, and gcc or clang to link.")
        notices = sorted(path for path in Path(output, "licenses").rglob("*") if path.is_file())
        paths = [Path(output, LIBRARY), Path(output, "radio_pas.h"), *notices]
        return {path.relative_to(output).as_posix(): path.read_bytes() for path in paths}
