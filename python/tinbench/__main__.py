"""The `tinbench` command."""

import os
import signal
import sys

from tinbench._native import PROGRAM


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that is inherited.
    os.execv(PROGRAM, ["tinbench", *sys.argv[1:]])


if __name__ == "__main__":
    main()
