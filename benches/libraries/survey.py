"""Checks and runs every part below some folders: `survey.py TRANSOM FOLDER...` prints a Markdown table, and each failure.

Each folder is its own library. A part passes if its 3D, 2D and parameter scripts run without an error and both engines print
the same report, missing macros being warnings. Twins are an HSF folder and a .gsm file with one name.
"""

import json
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

Report = dict[str, Any]
COLUMNS = ["Parts", "Protected", "Check finds no error", "Run alike", "Twins", "Twins with one model"]


def report(*arguments: str) -> Report:
    done = subprocess.run([sys.argv[1], *arguments, "--json"], capture_output=True, check=False)
    found: Report = json.loads(done.stdout)
    return found


def errors(found: Report) -> list[Report]:
    return [entry for entry in found["diagnostics"] if entry["severity"] == "error"]


def run(part: str, library: Path) -> tuple[str | None, Report]:
    """Why the part does not pass, and its 3D report."""
    settings = ["-L", str(library), "--missing-macros", "warn", "--clock", "2026-01-01", "--timeout", "5"]
    for script in ("parameters", "2d", "3d"):
        native, reference = (
            report("run", part, "--script", script, "--engine", engine, *settings) for engine in ("jit", "interpreter")
        )
        if native != reference:
            return f"{script}: the engines disagree", native
        for error in errors(native):
            return f"{script}: {error['file']}:{error['line']}: {error['message']}", native
    return None, native


def survey(library: Path) -> Counter[str]:
    checked = report("check", str(library))
    counts = Counter({"Parts": checked["parts"]})
    models: dict[str, dict[bool, Report]] = {}
    with ThreadPoolExecutor() as pool:
        for part, (failure, found) in zip(
            checked["paths"], pool.map(lambda part: run(part, library), checked["paths"]), strict=True
        ):
            own = [e for e in errors(checked) if Path(e["file"]).is_relative_to(part)]
            if any("protected" in error["message"] for error in own):
                counts["Protected"] += 1
                continue
            counts.update({"Check finds no error": not own, "Run alike": failure is None})
            if failure or own:
                print(f"{part}: {failure or own[0]['message']}", file=sys.stderr)
            path = Path(part)
            if path.is_dir() or (path.suffix == ".gsm" and path.exists()):
                models.setdefault(path.name.removesuffix(".gsm"), {})[path.is_dir()] = found.get("model", {})
    for name, twins in models.items():
        if len(twins) == 2:
            counts.update({"Twins": 1, "Twins with one model": twins[True] == twins[False]})
            if twins[True] != twins[False]:
                print(f"{name}: the twins differ", file=sys.stderr)
    return counts


def main() -> None:
    print("| Library |", " | ".join(COLUMNS), "|\n|---|" + "--:|" * len(COLUMNS))
    for library in map(Path, sys.argv[2:]):
        counts = survey(library)
        print(f"| {library.name} |", " | ".join(str(counts[column]) for column in COLUMNS), "|", flush=True)


if __name__ == "__main__":
    main()
