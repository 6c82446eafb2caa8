"""The command `sketchlab`, which draws its figures with the Python that it is installed in."""

import os
import signal
import sys

from ._location import environment, program_path


def main() -> None:
    """Replaces this process by the program."""
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    program = program_path()
    os.execve(program, [program, *sys.argv[1:]], environment())


if __name__ == "__main__":
    main()
