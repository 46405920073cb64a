"""Prints machin-verify's speed and memory beside its peers', with the target for each row."""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import chart
from layouts import LAYOUTS
from measure import Command, run, side_by_side
from peers import WHEEL

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
BINARY = ROOT / "target" / "release" / "machin-verify"
PEERS: Command = [sys.executable, ROOT / "benches" / "peers.py"]
GIB = 2**30
# The most memory that each k may take.
BETA2_GIB = {27: 8, 28: 20, 29: 20, 30: 20}
# For each kernel, the most of the peer's time for `series`, for both methods, and for β2.
TARGETS = {"avx2": (0.7, 2.6, 0.07), "avx512": (0.5, 2.0, 0.05), "ifma": (0.5, 2.0, 0.05)}


class Options(argparse.Namespace):
    long: bool
    only: list[str] | None
    flint: str
    kernels: list[str]
    formulas: Path | None
    tree: list[Path] | None
    baseline: Path | None
    chart: Path | None


OPTIONS = Options()


def tool(*arguments: object) -> Command:
    return [BINARY, "--threads", 2, "--quiet", *arguments]


def can_run(kernel: str) -> bool:
    command = [str(word) for word in tool("digits", 1, "--arithmetic", kernel)]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def row(work: str, measured: str, value: float, limit: float | None, unit: str) -> None:
    target = " | " if limit is None else f"{limit:g} | {'met' if value <= limit else 'MISSED'}"
    print(f"| {work} | {measured} | {value:.3g} {unit} | {target} |", flush=True)


def ratio(work: str, ours: float, peer: str, theirs: float, limit: float | None) -> None:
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
    ratio("validate 1,000 digits", ours.seconds, "sha256sum", theirs.seconds, 3)


def scaling() -> None:
    for method in ("series", "newton", "machin"):
        commands = [tool(digit_file(power), "--method", method) for power in (6, 7)]
        small, large = side_by_side(commands, rounds=3)
        ratio(f"10^7 digits, `{method}`", large.seconds, "10^6 digits", small.seconds, 20)


def against_flint(power: int) -> None:
    path, kernels = digit_file(power), OPTIONS.kernels
    methods = ["series", "series,newton", "fingerprint"]
    ours = [tool(path, "--method", method, "--arithmetic", kernel) for kernel in kernels for method in methods]
    if OPTIONS.baseline:
        ours += [[OPTIONS.baseline, *command[1:]] for command in ours[1::3]]
    flint, *runs = side_by_side([[*PEERS, "pi", OPTIONS.flint, 10**power], *ours], rounds=3 if power < 8 else 1)
    require(flint.output.strip() == ending(path), "FLINT's digits differ")
    for index, kernel in enumerate(kernels):
        series, both, fingerprint = runs[3 * index : 3 * index + 3]
        work = f"10^{power} digits on {kernel}"
        ratio(f"{work}, `series`", series.seconds, "FLINT", flint.seconds, TARGETS[kernel][0])
        ratio(f"{work}, both methods", both.seconds, "FLINT", flint.seconds, TARGETS[kernel][1])
        if OPTIONS.baseline:
            ratio(f"{work}, both methods", both.seconds, "baseline", runs[3 * len(kernels) + index].seconds, None)
        if power == 8:
            peak = f"{both.peak_bytes / GIB:.2f} GiB; FLINT {flint.peak_bytes / GIB:.2f} GiB"
            row("peak memory for that", peak, both.peak_bytes / 10**power, 9, "bytes a digit")
        ratio(f"{work}, `fingerprint`", fingerprint.seconds, "FLINT", flint.seconds, 0.12 if power == 8 else None)
    if OPTIONS.chart and power == 7:
        labels = [f"{kernel}: {method}" for kernel in kernels for method in methods]
        bars = [chart.Bar(label, own.seconds / flint.seconds) for label, own in zip(labels, runs, strict=False)]
        OPTIONS.chart.write_text(chart.svg("Checking 10^7 digits, in multiples of FLINT's time to compute them", bars))


def fork_times(words: list[str]) -> list[float]:
    """The heap keeps the pages that were touched before the job."""
    environment = {**os.environ, "MIMALLOC_PURGE_DELAY": "-1"}
    errors = subprocess.run(words, capture_output=True, text=True, check=True, env=environment).stderr
    return [float(seconds) for seconds in errors.splitlines()[-1].removeprefix("forks:").split()]


def forks() -> None:
    """Work W and span S bound the time on P cores by (W - S)/P + S, if memory keeps up."""
    program = built("--bin", "machin-verify", "--features", "fork-times", "--target-dir", WORK / "forks")
    jobs: list[tuple[str, Command, float]] = [
        ("10^8 digits, both methods", [digit_file(8)], 2),
        ("10^8 digits, `fingerprint`", [digit_file(8), "--method", "fingerprint"], 6),
        ("β2 at k = 27", ["beta2", 27], 6),
    ]
    for name, arguments, most_serial in jobs:
        words = [str(word) for word in (program, "--threads", 64, "--quiet", *arguments)]
        # A stall of the machine looks like a long branch, so the round with the least on one thread counts.
        work, span, serial = min((fork_times(words) for _ in range(3)), key=lambda times: times[2])
        speed_ups = ", ".join(f"{work / ((work - span) / cores + span):.1f} on {cores} cores" for cores in (16, 64))
        measured = f"work {work:.3g} s, span {span:.3g} s; modelled speed-up {speed_ups}"
        row(f"{name}, on one thread alone", measured, 100 * serial / work, most_serial, "%")


def built(kind: str, name: str, *flags: object) -> str:
    """The path of a program of this crate, in a release build."""
    build: Command = ["cargo", "build", "--quiet", "--release", "--message-format", "json", kind, name, *flags]
    artifacts = [json.loads(line) for line in run(build).output.splitlines()]
    return next(
        str(item["executable"]) for item in artifacts if item.get("executable") and item["target"]["name"] == name
    )


def product() -> None:
    limbs, program = 10**6, built("--bench", "product")
    for kernel in OPTIONS.kernels:
        ours, theirs = run([program, kernel, limbs]), run([*PEERS, "product", OPTIONS.flint, limbs])
        ratio(f"a product of 10^6 limbs each on {kernel}", float(ours.output), "fmpz_mul", float(theirs.output), None)


def reading() -> None:
    """Pinned checks, in which reading is most of the work."""
    for name in LAYOUTS:
        paths = [WORK / f"layout-1e{power}.txt" for power in (6, 7)]
        for power, path in zip((6, 7), paths, strict=True):
            run([sys.executable, ROOT / "benches" / "layouts.py", name, digit_file(power), path])
        small, large = side_by_side([tool(path, "--no-compute") for path in paths], rounds=5)
        ratio(f"read 10^7 digits {name}", large.seconds, "10^6 digits", small.seconds, 12)
    if OPTIONS.baseline:
        command = tool(digit_file(8), "--no-compute")
        ours, theirs = side_by_side([command, [OPTIONS.baseline, *command[1:]]], rounds=31)
        ratio("read 10^8 bare digits", ours.seconds, "baseline", theirs.seconds, 1)


def scan() -> None:
    paths = [WORK / f"line-1e{power}.js" for power in (7, 8)]
    piece = "f(3.14159265358979, 0.0174532925, 1.25, 0x1f);" + "g(a.b, 12.5, [1, 2, 3], 0.731);" * 30
    for power, path in zip((7, 8), paths, strict=True):
        with path.open("w") as file:
            file.writelines(piece for _ in range(10**power // len(piece)))
    small, large = side_by_side([tool("scan", path) for path in paths], rounds=3)
    ratio("scan one line of 100 MB", large.seconds, "10 MB", small.seconds, 12)
    if OPTIONS.tree:
        search: Command = ["rg", "--threads", 2, "-c", r"[0-9]\.[0-9]{5}", *OPTIONS.tree]
        ours, theirs = side_by_side([tool("scan", *OPTIONS.tree), search], rounds=5, worst_code=1)
        ratio("scan the tree", ours.seconds, "rg", theirs.seconds, 2)


def billion() -> None:
    path = digit_file(9)
    both = run(tool(path))
    require(ending(path) == "5275045519", "the billionth digits differ")
    row("validate 10^9 digits, both methods", f"{both.seconds:.0f} s", both.peak_bytes / GIB, 16, "GiB")


def beta2(k: int) -> None:
    kernels = OPTIONS.kernels if k <= 27 else ["auto"]
    runs = [run(tool("beta2", k, "--json", "--arithmetic", kernel)) for kernel in kernels]
    if k <= 27:
        theirs = run([*PEERS, "gmpy2", k, json.loads(runs[0].output)["beta1"]])
        for kernel, ours in zip(kernels, runs, strict=True):
            require(theirs.output.strip() == json.loads(ours.output)["sha256"], "gmpy2's hash differs")
            ratio(f"β2 at k = {k} on {kernel}", ours.seconds, "gmpy2", theirs.seconds, TARGETS[kernel][2])
    if k in BETA2_GIB:
        ours = runs[-1]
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
    (ours,) = side_by_side([tool("identity", collection, "--json")], rounds=3, worst_code=1)
    row(f"decide {len(ours.output.splitlines()):,} formulas", "", ours.seconds, 5, "s")


QUICK: dict[str, Callable[[], None]] = {
    "startup": startup,
    "scaling": scaling,
    "pi7": partial(against_flint, 7),
    "product": product,
    "reading": reading,
    "scan": scan,
    "k25": partial(beta2, 25),
    "shortcuts": beta2_shortcuts,
    "pinned8": partial(pinned, 8),
}
LONG: dict[str, Callable[[], None]] = {
    "pi8": partial(against_flint, 8),
    **{f"k{k}": partial(beta2, k) for k in BETA2_GIB},
    "forks": forks,
    "pinned9": partial(pinned, 9),
    "pi9": billion,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true", help="add the rows that take up to hours and 20 GiB")
    parser.add_argument("--only", nargs="+", choices=[*QUICK, *LONG], help="run just these rows")
    parser.add_argument("--formulas", type=Path, help="also time this collection of formulas")
    parser.add_argument("--flint", default=WHEEL, help="a FLINT library to time, in place of the wheel's")
    parser.add_argument("--kernels", nargs="+", choices=TARGETS, default=[*TARGETS], help="time just these")
    parser.add_argument("--tree", type=Path, nargs="+", help="also scan these folders, beside ripgrep")
    parser.add_argument("--baseline", type=Path, help="also time this build of machin-verify")
    parser.add_argument("--chart", type=Path, help="draw the ratios at 10^7 digits in this SVG file")
    arguments = parser.parse_args(namespace=OPTIONS)
    print("FLINT is", "the python-flint wheel's" if OPTIONS.flint == WHEEL else OPTIONS.flint)
    for kernel in [kernel for kernel in OPTIONS.kernels if not can_run(kernel)]:
        print(f"This CPU cannot run the {kernel} kernel")
        OPTIONS.kernels.remove(kernel)
    WORK.mkdir(parents=True, exist_ok=True)
    print("| Work | Measured | Result | At most | Target |\n|---|---|---|---|---|")
    for name in arguments.only or [*QUICK, *(LONG if arguments.long else [])]:
        (QUICK | LONG)[name]()
    if arguments.formulas:
        formulas(arguments.formulas)


if __name__ == "__main__":
    main()
