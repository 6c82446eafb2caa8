"""Where the program is, and what it inherits."""

import os
import sys

from . import __path__ as package_folders
from ._errors import SketchlabError


def program_path() -> str:
    """That of SKETCHLAB_PROGRAM, else the wheel's, else the one built in this checkout."""
    chosen = os.environ.get("SKETCHLAB_PROGRAM")
    candidates = [chosen] if chosen else [
        os.path.join(folder, place)
        for place in ("bin/sketchlab", "../../../build/sketchlab") for folder in package_folders]
    for path in candidates:
        if os.path.isfile(path) and os.access(path, os.X_OK):
            return os.path.abspath(path)
    raise SketchlabError(f"SKETCHLAB_PROGRAM is {chosen}, which is not a program" if chosen else
                         "the program is not built; install the package, or use ./dev python")


def environment() -> dict[str, str]:
    return {**os.environ, "SKETCHLAB_PYTHON": os.environ.get("SKETCHLAB_PYTHON") or sys.executable}
