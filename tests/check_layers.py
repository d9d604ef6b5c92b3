"""Fails if an #include points the wrong way, or a lower layer prints.

Usage: check_layers.py [ROOT]
"""

import re
import sys
from pathlib import Path

# A file may include its own layer and earlier ones. It belongs to the longest prefix that it has.
LAYERS = [
    "algorithms/core/",
    "algorithms/",
    "platform/",
    "datasets/",
    "oracles/",
    "reports/",
    "terrain/methods/",
    "terrain/",
    "harness/statistics/",
    "harness/profile/",
    "harness/records.",
    "harness/contract.",
    "harness/module.",
    "harness/ports.",
    "harness/family.",
    "harness/worker/channel.",
    "harness/plugin/",
    "harness/families/common/",
    "harness/families/",
    "harness/registry.",
    "harness/selection.",
    "harness/results/",
    "harness/worker/",
    "harness/triangulators.",
    "harness/accuracy/",
    "harness/compare/",
    "harness/verify/",
    "harness/twin/",
    "harness/bisect/",
    "harness/league/",
    "harness/benchmarks/",
    "cli/",
    "cli/commands/",
    "python/",
]
# These may include less than all that comes before them.
ONLY = {
    "platform/": [],
    "datasets/": ["algorithms/core/", "platform/"],
    "oracles/": ["algorithms/core/"],
    "reports/": ["algorithms/core/"],
    "python/": LAYERS[: LAYERS.index("cli/")],
}
# Besides cli/: progress bars and a crash's last words, the logs of workers, and separate programs.
MAY_PRINT = ("cli/", "platform/", "harness/plugin/", "harness/benchmarks/", "harness/league/peers/")
PRINTS = re.compile(r"\b(fmt::print|std::(cout|cerr|clog)|f?printf|f?puts)\b *[(<]")
TOPS = sorted({layer.split("/")[0] for layer in LAYERS})


def layer_of(path):
    return max((layer for layer in LAYERS if path.startswith(layer)), key=len, default=None)


def faults(root):
    for top in TOPS:
        for file in sorted(path for path in (root / top).rglob("*") if path.is_file()):
            if file.suffix not in (".cpp", ".hpp", ".h", ".cu"):
                continue
            name = file.relative_to(root).as_posix()
            own = layer_of(name)
            if own is None:
                yield f"{name}: it is in no layer; add its folder to tests/check_layers.py"
                continue
            allowed = [own, *ONLY.get(own, LAYERS[: LAYERS.index(own)])]
            for number, line in enumerate(file.read_text().splitlines(), 1):
                if PRINTS.search(line) and not name.startswith(MAY_PRINT):
                    yield f"{name}:{number}: only cli/ prints; return it, or use add_note()"
                included = re.match(r'\s*#\s*include\s*["<]([^">]+)', line)
                target = included[1] if included else ""
                ours = target.split("/")[0] in [*TOPS, "tests", ".."]
                oracle = top == "algorithms" and target.startswith(("CGAL", "libqhull"))
                if oracle or (ours and layer_of(target) not in allowed):
                    yield f"{name}:{number}: {own} must not include {target}"


if __name__ == "__main__":
    found = list(faults(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1]))
    sys.exit("\n".join(found) or 0)
