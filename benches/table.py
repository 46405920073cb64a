"""Prints machin-verify's speed and memory beside its peers', with the target for each row."""

import argparse
import json
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measure import Command, run, side_by_side

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
BINARY = ROOT / "target" / "release" / "machin-verify"
PEERS: Command = [sys.executable, ROOT / "benches" / "peers.py"]
GIB = 2**30
# The most memory that each k may take.
BETA2_GIB = {27: 8, 28: 20, 29: 20, 30: 20}


def tool(*arguments: object) -> Command:
    return [BINARY, "--threads", 2, "--quiet", *arguments]


def row(work: str, measured: str, value: float, limit: float, unit: str) -> None:
    verdict = "met" if value <= limit else "MISSED"
    print(f"| {work} | {measured} | {value:.3g} {unit} | {limit:g} | {verdict} |", flush=True)


def ratio(work: str, ours: float, peer: str, theirs: float, limit: float) -> None:
    row(work, f"{ours:.3g} s; {peer} {theirs:.3g} s", ours / theirs, limit, "times")


def require(holds: bool, message: str) -> None:
    if not holds:
        raise SystemExit(message)


def digit_file(power: int) -> Path:
    path = WORK / f"pi-1e{power}.txt"
    if not path.exists():
        run(tool("digits", 10**power, "--method", "series", "-o", path))
    return path


def ending(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(-11, 2)
        return file.read().decode().strip()


def startup() -> None:
    path = digit_file(3)
    ours, theirs = side_by_side([tool(path), ["sha256sum", path]], rounds=200)
    ratio("validate 1,000 digits", ours.seconds, "sha256sum", theirs.seconds, 5)


def scaling() -> None:
    for method in ("series", "newton", "machin"):
        commands = [tool(digit_file(power), "--method", method) for power in (6, 7)]
        small, large = side_by_side(commands, rounds=2)
        ratio(f"10^7 digits, `{method}`", large.seconds, "10^6 digits", small.seconds, 20)


def against_flint(power: int) -> None:
    path = digit_file(power)
    commands = [tool(path, "--method", "series"), [*PEERS, "flint", 10**power], tool(path)]
    series, flint, both = side_by_side(commands, rounds=3 if power < 8 else 2)
    require(flint.output.strip() == ending(path), "the wheel's digits differ")
    ratio(f"validate 10^{power} digits, `series`", series.seconds, "wheel", flint.seconds, 0.28)
    ratio(f"validate 10^{power} digits, both methods", both.seconds, "wheel", flint.seconds, 1.6)
    if power == 8:
        peak = f"{both.peak_bytes / GIB:.2f} GiB; wheel {flint.peak_bytes / GIB:.2f} GiB"
        row("peak memory for that", peak, both.peak_bytes / 10**power, 12, "bytes a digit")


def billion() -> None:
    path = digit_file(9)
    both = run(tool(path))
    require(ending(path) == "5275045519", "the billionth digits differ")
    row("validate 10^9 digits, both methods", f"{both.seconds:.0f} s", both.peak_bytes / GIB, 16, "GiB")


def beta2(k: int) -> None:
    ours = run(tool("beta2", k, "--json"))
    report = json.loads(ours.output)
    if k <= 27:
        theirs = run([*PEERS, "gmpy2", k, report["beta1"]])
        require(theirs.output.strip() == report["sha256"], "gmpy2's hash differs")
        ratio(f"β2 at k = {k}, hashed and proved", ours.seconds, "gmpy2", theirs.seconds, 0.1)
    if k in BETA2_GIB:
        row(f"β2 at k = {k}, peak memory", f"{ours.seconds:.0f} s", ours.peak_bytes / GIB, BETA2_GIB[k], "GiB")


def beta2_shortcuts() -> None:
    (summary,) = side_by_side([tool("beta2", 1000, "--summary")], rounds=3)
    row("`beta2 1000 --summary`", "", summary.seconds, 1, "s")
    path = WORK / "beta2-k25.txt"
    if not path.exists():
        run(tool("beta2", 25, "-o", path))
    quick = run(tool("beta2", 25, "--check", path, "--quick"))
    row("`--check --quick` on 246 MB at k = 25", f"{quick.seconds:.3g} s", quick.peak_bytes / 1e6, 100, "MB")


def pinned(power: int) -> None:
    path = digit_file(power)
    commands: list[Command] = [tool(path, "--method", "pinned"), ["openssl", "dgst", "-sha256", path]]
    ours, theirs = side_by_side(commands, rounds=7)
    ratio(f"10^{power} digits, `pinned`", ours.seconds, "openssl", theirs.seconds, 2)
    row("peak memory for that", "", ours.peak_bytes / 1e6, 100, "MB")
    speed = 10**power / ours.seconds / 1e6
    row("reading that one line, hashes included", f"{speed:.0f} MB/s", 300 / speed, 1, "of the time at 300 MB/s")


def formulas(collection: Path) -> None:
    # A collection with a false formula in it exits 1.
    command: Command = ["sh", "-c", '"$@"; [ $? -le 1 ]', "sh", *tool("identity", collection, "--json")]
    (ours,) = side_by_side([command], rounds=3)
    row(f"decide {len(ours.output.splitlines()):,} formulas", "", ours.seconds, 5, "s")


QUICK: dict[str, Callable[[], None]] = {
    "startup": startup,
    "scaling": scaling,
    "pi7": partial(against_flint, 7),
    "k25": partial(beta2, 25),
    "shortcuts": beta2_shortcuts,
    "pinned8": partial(pinned, 8),
}
LONG: dict[str, Callable[[], None]] = {
    "pi8": partial(against_flint, 8),
    **{f"k{k}": partial(beta2, k) for k in BETA2_GIB},
    "pinned9": partial(pinned, 9),
    "pi9": billion,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true", help="add the rows that take up to hours and 20 GiB")
    parser.add_argument("--only", nargs="+", choices=[*QUICK, *LONG], help="run just these rows")
    parser.add_argument("--formulas", type=Path, help="also time this collection of formulas")
    arguments = parser.parse_args()
    WORK.mkdir(parents=True, exist_ok=True)
    print("| Work | Measured | Result | At most | Target |\n|---|---|---|---|---|")
    for name in arguments.only or [*QUICK, *(LONG if arguments.long else [])]:
        (QUICK | LONG)[name]()
    if arguments.formulas:
        formulas(arguments.formulas)


if __name__ == "__main__":
    main()
