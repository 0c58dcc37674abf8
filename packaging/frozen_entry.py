"""Where the frozen program starts. It is also what Echolith's child processes run in place of Python."""

import multiprocessing
import sys


def start(arguments: list[str]) -> int:
    # DLIS and LIS files are read by `sys.executable -P -c CODE`. Only that one piece of code is honoured.
    if arguments[:2] == ["-P", "-c"]:
        from echolith.formats.frames import binary

        if arguments[2:3] == [binary._CHILD]:
            binary.serve(*arguments[3:])
            return 0
    from echolith.cli.main import main

    return main(arguments)


if __name__ == "__main__":
    multiprocessing.freeze_support()
    sys.exit(start(sys.argv[1:]))
