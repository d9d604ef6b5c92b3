"""Each family's own modules against its judge, by `fuzz --size`."""

from collections import defaultdict
from functools import partial

from support import as_json, tinbench

# These modules, or their judges, take quadratic time or more on some shapes.
SMALL_ONLY = {
    "greedy",
    "step-by-step",
    "bourke",
    "radial-sweep",
    "gwr",
    "l1",
    "collapse",
    "top-down",
}


def fuzz_a_module(family, modules, random):
    module = random.choice(["default", random.choice(modules)])
    size = 1000 if module in SMALL_ONLY else random.choice([1000, 4000, 12000])
    tuning = {"TINBENCH_TUNING": random.choice(["", "", "shrunk", "avx2=0", "avx512=0"])}
    words = ["--family", family, "-a", module, "--size", size, "--seed", random.integers(10**6)]
    done = tinbench("fuzz", *words, "--cases", 3, "--time", 60, status=None, env=tuning)
    assert done.returncode == 0 or done.stdout.startswith("not tested"), (
        words,
        tuning,
        done.stdout + done.stderr,
    )


def family_checks():
    ours = defaultdict(list)
    for module in as_json("list")["modules"]:
        if "peer" not in module["traits"] and "cuda" not in module["name"]:
            ours[module["family"]].append(module["name"])
    return {
        f"family-{name}": partial(fuzz_a_module, name, modules) for name, modules in ours.items()
    }


FAMILY_CHECKS = family_checks()
