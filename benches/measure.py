"""Whole-process time and peak memory."""

import os
import subprocess
import tempfile
import time
from dataclasses import dataclass

Command = list[object]


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str


def run(command: Command, worst_code: int = 0) -> Run:
    """Runs a command that must exit with no higher a code than `worst_code`."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(words, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode()
    if not 0 <= process.returncode <= worst_code:
        raise SystemExit(f"{' '.join(words)} exited with {process.returncode}:\n{text}")
    return Run(seconds, usage.ru_maxrss * 1024, text)


def side_by_side(commands: list[Command], rounds: int, worst_code: int = 0) -> list[Run]:
    """The median run of each command. They take turns, so that a slow spell touches all."""
    results = [[run(command, worst_code) for command in commands] for _ in range(rounds)]
    return [sorted(runs, key=lambda result: result.seconds)[rounds // 2] for runs in zip(*results, strict=True)]
