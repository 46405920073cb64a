"""Ways to write the places of π, each of which the reader must take in linear time."""

import sys
from collections.abc import Callable
from pathlib import Path


def pieces(text: str, length: int) -> list[str]:
    return [text[start : start + length] for start in range(0, len(text), length)]


def labelled(places: str) -> str:
    rows = enumerate(pieces(places, 50), 1)
    return "3.\n" + "".join(f"{' '.join(pieces(row, 10))} : {50 * number}\n" for number, row in rows)


LAYOUTS: dict[str, Callable[[str], str]] = {
    "bare": lambda places: f"3.{places}\n",
    "in groups on one line": lambda places: "3." + " ".join(pieces(places, 5)),
    "in labelled rows": labelled,
    "with backslashes": lambda places: "3." + "\\\n".join(pieces(places, 68)),
    "one a line": lambda places: "\n".join("3" + places),
    "with commas": lambda places: ",".join("3" + places),
    "as a JSON array": lambda places: "[" + ", ".join("3" + places) + "]",
}

if __name__ == "__main__":
    # A process of its own, because the memory that a parent has held counts in its children's peaks.
    layout, source, destination = sys.argv[1:]
    Path(destination).write_text(LAYOUTS[layout](Path(source).read_text().strip()[2:]))
