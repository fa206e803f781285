"""`stress.py TRANSOM [NAME]...` prints how time and memory grow with ten times the input, and how soon a script that is
far too large is refused. Each run is a process with 3 GiB of addresses and a stack of 256 KiB.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from scripts import BUSY, LONG

CAPS = {resource.RLIMIT_AS: 3 << 30, resource.RLIMIT_STACK: 256 << 10}
TIGHT = ["--timeout", "2", "--max-memory", "256MiB"]
# A child's peak starts at its parent's size, so a small process must be the parent.
LAUNCHER = ["/usr/bin/time", "--quiet", "--format", "%M", "timeout", "40"]


class Outcome(NamedTuple):
    seconds: float
    mebibytes: float
    status: int
    message: str


def confine() -> None:
    for kind, most in CAPS.items():
        resource.setrlimit(kind, (most, most))


def run(name: str, text: str, *flags: str) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.gdl").write_text(text)
        command = [
            *LAUNCHER,
            os.path.abspath(sys.argv[1]),
            "run",
            "main.gdl",
            "--script",
            "2d" if "2D" in name else "3d",
        ]
        start = time.perf_counter()
        done = subprocess.run(
            [*command, *flags],
            cwd=folder,
            check=False,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=confine,
        )
        seconds, said = time.perf_counter() - start, done.stderr.splitlines()
    errors = [line for line in said if line.startswith("error")]
    return Outcome(seconds, int(said[-1]) / 1024, done.returncode, "".join(errors[-1:]))


def verdict(outcome: Outcome) -> str:
    flags = [flag for flag in TIGHT[::2] if flag in outcome.message]
    return f"`{flags[0]}`" if flags else {0: "finished", 1: "an error"}.get(outcome.status, f"STATUS {outcome.status}")


def main() -> None:
    print(
        "| Script | Size | Ten times: time | Memory | Far over: ends by | After, s | Peak, MiB |\n|---|--:|--:|--:|---|--:|--:|"
    )
    for name, (script, size) in (LONG | BUSY).items():
        if sys.argv[2:] and name not in sys.argv[2:]:
            continue
        small, large = (min(run(name, script(n)) for _ in range(3 if n == size else 1)) for n in (size, 10 * size))
        over = run(name, script(300 * size if name in LONG else 2_000_000_000), *TIGHT)
        growth = f"{large.seconds / small.seconds:.0f} | {large.mebibytes / small.mebibytes:.0f}"
        cells = growth if large.status == small.status else f"{verdict(large)} | "
        print(
            f"| {name} | {size:,} | {cells} | {verdict(over)} | {over.seconds:.1f} | {over.mebibytes:.0f} |", flush=True
        )
        print(f"{name}: {small.seconds:.2f} s, then {large.seconds:.2f} s {large.message}", file=sys.stderr)


if __name__ == "__main__":
    main()
