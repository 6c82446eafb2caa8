"""Whether the trials that functions gave before an interruption may be kept.

They may if the config, the functions with all that they refer to, and the files of the loaded
modules are as they were. In any doubt they run again.
"""

import hashlib
import json
import os
import pickle
import sys
import sysconfig
from pathlib import Path
from types import CodeType, FunctionType, ModuleType, SimpleNamespace
from typing import Any

from ._config import Config


def module_file(module: object) -> Any:
    """Without the attribute lookup that would load a lazy module."""
    if not isinstance(module, ModuleType):
        return None
    return object.__getattribute__(module, "__dict__").get("__file__")


def is_installed(module_name: str) -> bool:
    file = module_file(sys.modules.get(module_name))
    if file is None:
        return module_name in sys.builtin_module_names
    return "-packages/" in file or file.startswith((sysconfig.get_path("stdlib"),
                                                    os.path.dirname(__file__)))


def names_in(code: CodeType) -> list[str]:
    return [*code.co_names, *(name for constant in code.co_consts
                              if isinstance(constant, CodeType) for name in names_in(constant))]


def members(owner: object) -> list[tuple[str, Any]]:
    """Without those that Python adds itself."""
    return [(name, value) for name, value in vars(owner).items()
            if callable(value) or not name.startswith(("__", "_abc"))]


class ContentPickler(pickle.Pickler):
    """Writes the user's code by its content, where pickle writes its name. Nothing loads it."""

    @staticmethod
    def content(item: Any) -> Any:
        """None for what pickle may write as it is."""
        if isinstance(item, CodeType):
            return item.co_code, item.co_consts, item.co_names, item.co_varnames
        if isinstance(item, FunctionType):
            if is_installed(item.__module__) and "<" not in item.__qualname__:
                return item.__module__, item.__qualname__
            scope = {} if is_installed(item.__globals__.get("__name__", "")) else item.__globals__
            return (item.__code__, item.__defaults__, item.__kwdefaults__, vars(item),
                    [cell.cell_contents for cell in item.__closure__ or ()],
                    [(name, scope[name]) for name in names_in(item.__code__) if name in scope])
        if isinstance(item, ModuleType):
            return item.__name__, [] if is_installed(item.__name__) else members(item)
        if isinstance(item, type) and not is_installed(item.__module__):
            return item.__bases__, members(item)
        if isinstance(item, (staticmethod, classmethod, property)):
            return [item.fget if isinstance(item, property) else item.__func__]
        if hasattr(type(item), "cache_info"):  # of functools
            return [item.__wrapped__]
        return None

    def reducer_override(self, item: Any) -> Any:
        content = self.content(item)
        # As the state, which is written once the item is known, so a function may call itself.
        return NotImplemented if content is None else (list, (), content)


def fingerprint(config: Config) -> str | None:
    digest = hashlib.sha256()
    functions = [(one.function, one.options) for one in config.functions.values()]
    try:
        ContentPickler(SimpleNamespace(write=digest.update), 5).dump([config.text, functions])
    except Exception:  # it refers to something with no content to compare, such as a lock
        return None
    return digest.hexdigest()


def change_time(path: str) -> int | None:
    try:
        return os.stat(path).st_mtime_ns
    except OSError:
        return None


class Checkpoint:
    """A file that lies in the results folder from a run's first trial until its end."""

    NAME = ".unfinished"

    def __init__(self, folder: Path, config: Config) -> None:
        self.path, self.config = folder / self.NAME, config
        # A function may change what it refers to, so the state at the interruption counts too.
        self.fingerprints = [fingerprint(config)]
        self.is_written = False

    def is_unchanged(self) -> bool:
        try:
            stored = json.loads(self.path.read_text())
            return (self.fingerprints[0] is not None
                    and self.fingerprints[0] in stored["fingerprints"]
                    and all(change_time(path) == time for path, time in stored["files"].items()))
        except (OSError, ValueError, KeyError):
            return False

    def write(self) -> None:
        """Only once the program has dropped the trials of any other functions."""
        if self.is_written:
            self.fingerprints.append(fingerprint(self.config))
        files = [module_file(module) for name, module in list(sys.modules.items())
                 if name not in ("__main__", "__mp_main__")]
        self.path.write_text(json.dumps({
            "fingerprints": self.fingerprints,
            "files": {path: change_time(path) for path in files if isinstance(path, str)}}))
        self.is_written = True
