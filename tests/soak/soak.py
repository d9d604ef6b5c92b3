"""Runs every family and every terrain command on large, uneven inputs, until one is wrong.

Usage: soak.py [--time 20m | --rounds N] [--seed S] [--only CHECK] [--first ROUND]. A round runs
each check once. What a check does follows from the seed, the round and its name alone.
"""

import argparse
import itertools
import os
import shutil
import sys
import tempfile
import time
import traceback
import zlib

import numpy as np
from family_checks import FAMILY_CHECKS
from support import BUILD
from terrain_checks import TERRAIN_CHECKS


def seconds(text):
    return (
        float(text[:-1]) * {"s": 1, "m": 60, "h": 3600}[text[-1]]
        if text[-1] in "smh"
        else float(text)
    )


def passes(name, check, seed, number):
    """Runs one check in a folder of its own, which is kept if it fails."""
    folder = tempfile.mkdtemp(prefix=f"soak-{name}-", dir=BUILD)
    os.chdir(folder)
    try:
        check(np.random.default_rng([seed, number, zlib.crc32(name.encode())]))
    except Exception:
        print(traceback.format_exc(limit=-2)[-3000:], end="")
        print(f"Its files are in {folder}. To repeat it:")
        print(
            f"  ./run test soak --seed={seed} --first={number} --rounds=1 --only={name}\n",
            flush=True,
        )
        return False
    shutil.rmtree(folder)
    return True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--time", type=seconds, help="run for this long, with a seed from the clock"
    )
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seed", type=int)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--only", help="a check's name, or the start of some")
    options = parser.parse_args()
    seed = (
        options.seed
        if options.seed is not None
        else int(time.time()) % 10**6
        if options.time
        else 1
    )
    checks = {
        name: check
        for name, check in (TERRAIN_CHECKS | FAMILY_CHECKS).items()
        if name.startswith(options.only or "")
    }
    if not checks:
        parser.error(f"there is no check '{options.only}'")
    end = time.monotonic() + (options.time or np.inf)
    rounds = (
        itertools.count(options.first)
        if options.time
        else range(options.first, options.first + options.rounds)
    )
    results = []
    for number, (name, check) in ((number, item) for number in rounds for item in checks.items()):
        if time.monotonic() > end or results.count(False) == 10:
            break
        results.append(passes(name, check, seed, number))
    print(f"{sum(results)} of {len(results)} checks hold, with seed {seed}")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
