"""Fails unless a run took every branch that is marked `// Fallback:`.

Usage: check_fallbacks.py FOLDER, with the .gcda files of a build with --coverage. A mark is on its
line of code, or just above it. That line must have run, and each of its branches must have been
taken, in some instance of any template.
"""

import json
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]


def marks(root=ROOT):
    for file in sorted((root / "algorithms").rglob("*.?pp")):
        for number, line in enumerate(file.read_text().splitlines(), 1):
            code, mark, reason = line.partition("// Fallback:")
            if mark:
                yield file, number if code.strip() else number + 1, reason.strip()


def counts_in(folder):
    """By file and line: how often it ran, under None, and how often each branch was taken."""
    counts = defaultdict(Counter)
    for data in Path(folder).rglob("*.gcda"):
        command = ["gcov", "--branch-probabilities", "--json-format", "--stdout", data]
        report = json.loads(subprocess.check_output(command))
        for file in report["files"]:
            path = Path(report["current_working_directory"], file["file"]).resolve()
            for line in file["lines"]:
                own = counts[path, line["line_number"]]
                own[None] += line["count"]
                branches = line["branches"]
                # A call that may throw has a pair of branches, which is no choice of ours.
                for i, pair in enumerate(zip(branches[::2], branches[1::2], strict=False)):
                    if not any(branch["throw"] for branch in pair):
                        own.update({(i, k): branch["count"] for k, branch in enumerate(pair)})
    return counts


def faults(all_marks, counts):
    for file, number, reason in all_marks:
        own = counts.get((file.resolve(), number), Counter())
        if own[None] == 0:
            yield f"{file}:{number}: it never ran: {reason}"
        elif 0 in own.values():
            yield f"{file}:{number}: a branch was never taken: {reason}"


if __name__ == "__main__":
    marked = list(marks())
    found = list(faults(marked, counts_in(sys.argv[1])))
    print(f"{len(marked) - len(found)} of {len(marked)} fallbacks are covered")
    sys.exit("\n".join(found) or 0)
