"""Prints the licences of all that is linked into the binary for a target: `licences.py TARGET`."""

import json
import re
import subprocess
import sys
import tomllib
from collections import defaultdict
from pathlib import Path

LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice|unlicense|copyright)", re.IGNORECASE)
# For crates that ship no text. The LGPL adds to the GPL, so it needs both.
COMMON = Path("/usr/share/common-licenses")
STANDARD_TEXTS = {"LGPL-3.0-only": ["LGPL-3", "GPL-3"], "Apache-2.0": ["Apache-2.0"]}
MINGW_NOTICE = Path("/usr/share/doc/mingw-w64-common/copyright")
PREFACE = """This binary is linked statically with the libraries below, and with Rust's standard library
(MIT OR Apache-2.0). malachite is under the LGPL, which lets you link this program with a changed copy of it.
The archive machin-verify-VERSION-source.tar.gz, which is published beside this package, holds the sources of
both, and its docs/install.md gives the steps.
"""


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def texts(folder: Path, licence: str) -> list[Path]:
    """A crate's licence files, with those of any C library in it."""
    own = sorted(path for path in folder.rglob("*") if path.is_file() and LICENCE_FILE.match(path.name))
    standard = [COMMON / name for key, names in STANDARD_TEXTS.items() if key in licence for name in names]
    return [path for path in own if path.suffix not in (".rs", ".py")] or standard


def is_declared(licence: str) -> bool:
    """Whether the wheel's licence field names one choice from each part of an SPDX expression."""
    declared = tomllib.loads(Path("pyproject.toml").read_text())["project"]["license"].split(" AND ")
    return all(set(re.split(r" OR |/", part.strip("()"))) & set(declared) for part in licence.split(" AND "))


def main(target: str) -> None:
    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    users: dict[str, list[str]] = defaultdict(list)
    for package in json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]:
        if (package["name"], "v" + package["version"]) in linked:
            title = f"{package['name']} {package['version']} ({package['license']})"
            if not is_declared(package["license"]):
                sys.exit(f"the license in pyproject.toml does not cover {title}")
            files = texts(Path(package["manifest_path"]).parent, package["license"])
            for text in [path.read_text(errors="replace") for path in files] or ["Its package holds no licence text."]:
                users[text].append(title)
    if "linux" in target:
        users[(COMMON / "LGPL-2.1").read_text()].append("the GNU C Library (LGPL-2.1-or-later)")
    else:
        users[MINGW_NOTICE.read_text()].append("the MinGW-w64 runtime")
    print(PREFACE)
    for text, titles in users.items():
        print("=" * 79, *dict.fromkeys(titles), "-" * 79, text.strip(), "", sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])
