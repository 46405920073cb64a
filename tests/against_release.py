"""Holds the reader against a build of an earlier release, on generated files that are right.

Usage: tests/against_release.py BINARY RELEASED [--seed N] [--files N]

Fails if a file is called wrong or newly passes with another count than it has, or if one that RELEASED
passes with the right count is refused for a cause that docs/digit-files.md does not list.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from random import Random

LONGEST = 400
HEADERS = [""] * 8 + [
    "Digits of pi\n",
    "$ ./pi 40\n",
    "# pi\n",
    "took 0.52 s\n\n",
    "100\n",
    "0.52\n",
    "22/7 = 3.142857\n",
    "version 1.2.3\n",
    "2026-03-14\n",
    "Pi is about 3.14159.\nHere is more:\n",
]
FOOTERS = ["", "\n", "\n", "\r\n", "\nDone.\n", "\nTime: 0.5 s\n", "\n\n# end\n", "\n12:30\n", "\nreal\t0m0.004s\n"]
PREFIXES = ["", "", "", "", "pi = ", "PI="]
POINTS = [".", ".", ".", ". ", ".\n", ",", "", None]
GAPS = [" ", " ", " ", "", "  ", ",", ", ", "\t", ";", " | "]
LEFT_LABELS = [""] * 10 + [
    "{first}: ",
    "{first}:",
    "{before:05}: ",
    "[{first}] ",
    "{first}-{last} ",
    "Line {row}: ",
    "{row}. ",
    "{row:6}\t",
    "{first:4} ",
    "{first} ",
    "{before} | ",
    "{row},",
]
RIGHT_LABELS = [""] * 12 + [
    " :{last}",
    " : {last}",
    " ({last})",
    " [{first}-{last}]",
    "   {last}",
    "\t{last}",
    " # {last}",
]
# Of the refusals that the docs list, as they name their cause.
LISTED_CAUSES = ["may be", "continues π"]


class Outcome(Enum):
    PASSES = "pass"
    REFUSED = "are refused"
    MISCOUNTED = "pass with another count"
    CALLED_WRONG = "are called wrong"


@dataclass(frozen=True)
class Document:
    text: str
    places: int


def document(rng: Random, three: str, places: str) -> Document:
    places = places[: rng.choice([rng.randint(12, 40), rng.randint(40, LONGEST)])]
    group, gap, point = rng.choice([1, 2, 3, 4, 5, 5, 10, 10, 25]), rng.choice(GAPS), rng.choice(POINTS)
    width = group * rng.choice([1, 2, 4, 5, 10])
    left, right = rng.choice(LEFT_LABELS), rng.choice(RIGHT_LABELS)
    opening = "" if point is None else rng.choice(PREFIXES) + three + point
    text = rng.choice(HEADERS)
    if opening.endswith("\n"):
        text, opening = text + opening, ""
    rows: list[str] = []
    for before in range(0, len(places), width):
        row = places[before : before + width]
        counts = {"before": before, "first": before + 1, "last": before + len(row), "row": len(rows) + 1}
        groups = gap.join(row[start : start + group] for start in range(0, len(row), group))
        rows.append(left.format(**counts) + ("" if rows else opening) + groups + right.format(**counts))
    return Document(text + "\n".join(rows) + rng.choice(FOOTERS), len(places))


def judged(binary: str, paths: list[Path], documents: list[Document]) -> list[tuple[Outcome, str]]:
    """Each file's outcome, and the cause of a refusal."""
    run = subprocess.run([binary, "check", "--json", "--method", "series", *paths], capture_output=True, check=False)
    outcomes = []
    for line, written in zip(run.stdout.splitlines(), documents, strict=True):
        report = json.loads(line)
        if report["verdict"] == "correct":
            outcomes.append((Outcome.PASSES if report["digits"] == written.places else Outcome.MISCOUNTED, ""))
        elif report["verdict"] == "wrong":
            outcomes.append((Outcome.CALLED_WRONG, ""))
        else:
            outcomes.append((Outcome.REFUSED, str(report["error"])))
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("released")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--files", type=int, default=8000)
    arguments = parser.parse_args()

    def digits(base: str) -> list[str]:
        command = [arguments.released, "digits", str(LONGEST), "--base", base]
        return subprocess.check_output(command, text=True).strip().split(".")

    rng = Random(arguments.seed)
    numerals = [digits("10")] * 8 + [digits("16"), digits("2")]
    documents = [document(rng, *rng.choice(numerals)) for _ in range(arguments.files)]
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{index}.txt") for index in range(len(documents))]
        for path, written in zip(paths, documents, strict=True):
            path.write_bytes(written.text.encode())
        now, then = (judged(binary, paths, documents) for binary in (arguments.binary, arguments.released))

    faults = 0
    for written, (outcome, cause), (earlier, _) in zip(documents, now, then, strict=True):
        is_unlisted = earlier == Outcome.PASSES and not any(listed in cause for listed in LISTED_CAUSES)
        # A last label that is spaced like the groups and continues π is compared as digits.
        is_fault = {Outcome.CALLED_WRONG: True, Outcome.MISCOUNTED: earlier != outcome, Outcome.REFUSED: is_unlisted}
        if is_fault.get(outcome, False):
            faults += 1
            print(f"{earlier.name} to {outcome.name}: {written.text!r} {cause}")
    changes = Counter((earlier.value, outcome.value) for (outcome, _), (earlier, _) in zip(now, then, strict=True))
    for (before, after), count in sorted(changes.items()):
        print(f"{count:6} {before} by the release, and {after} now")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
