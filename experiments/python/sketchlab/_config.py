"""Writes a config of Python objects as JSON. The program alone says whether it is a sound one.

Arrays become files, and functions become names. Each line remembers the key that it came from, so
that the program's errors can name that.
"""

import json
import os
import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from ._arrays import ArrayFolder, file_parts, is_array, is_map, label_parts, table_parts
from ._errors import ConfigError
from ._functions import Function, Generator, Method, Scorer
from ._program import call

LONGEST_LIST = 100_000
PLACE = re.compile(r"(?<!\S)-:(\d+):\d+")  # a line and a column of standard input


@dataclass(frozen=True)
class Node:
    key: str  # as the caller would write it, such as config["matrices"][0]
    value: "dict[str, Node] | list[Node] | str"  # the last is JSON


def inner(key: str, name: object) -> str:
    return f'{key}["{name}"]' if isinstance(name, str) else f"{key}[{name}]"


def is_list(value: object) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, (str, bytes))


def plain(key: str, value: Any) -> Node:
    """Of numbers, words, and lists and maps of those."""
    if is_map(value):
        return Node(key, {str(name).lower() if isinstance(name, bool) else str(name):
                          plain(inner(key, name), item) for name, item in value.items()})
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return plain(key, value[()])
    if isinstance(value, np.ndarray) and value.size > LONGEST_LIST:
        raise ConfigError(f"{key}: this key takes no array of {value.size} entries; a matrix goes "
                          "under 'array'")
    if is_list(value) or isinstance(value, (np.ndarray, pd.Series, pd.Index)):
        return Node(key, [plain(inner(key, i), item) for i, item in enumerate(value)])
    if isinstance(value, (float, np.floating, np.integer)):
        return Node(key, str(value))
    if isinstance(value, np.bool_):
        return plain(key, bool(value))
    if value is None or isinstance(value, (int, str, os.PathLike)):
        return Node(key, json.dumps(value, ensure_ascii=False, default=os.fspath))
    raise ConfigError(f"{key}: expected a number, a word, a list or a dict, got "
                      + ("a function; only a method, a generator or a scorer can be one, each in "
                         "an entry of its own" if callable(value) else type(value).__name__))


def lines(node: Node, start: str = "", end: str = "") -> Iterator[tuple[str, str]]:
    """Each line of JSON, with its key."""
    if isinstance(node.value, str):
        yield start + node.value + end, node.key
        return
    if isinstance(node.value, dict):
        brackets, items = "{}", [(json.dumps(name, ensure_ascii=False) + ": ", item)
                                 for name, item in node.value.items()]
    else:
        brackets, items = "[]", [("", item) for item in node.value]
    yield start + brackets[0], node.key
    for position, (name, item) in enumerate(items, start=1):
        yield from lines(item, name, "," * (position < len(items)))
    yield brackets[1] + end, node.key


def as_json(key: str, value: Any) -> str:
    return "".join(text for text, _ in lines(plain(key, value)))


def free_name(stem: str, taken: Container[str]) -> str:
    return next(name for i in count(1) if (name := f"{stem}_{i}" if i > 1 else stem) not in taken)


def name_of(function: Any) -> str:
    name = getattr(function, "__name__", None)
    if name is None and hasattr(function, "func"):  # a functools.partial
        return name_of(function.func)
    return str(name or type(function).__name__).strip("<>")


@cache
def file_keys() -> list[str]:
    return call(["list", "inputs"]).text.split()


class Config:
    def __init__(self, given: Mapping[str, Any], arrays: ArrayFolder) -> None:
        self.arrays = arrays
        self.functions: dict[str, Function] = {}
        self.files: dict[str, str] = {}  # the key of each array, by its path
        self.has_commands = False
        self.has_sparse_matrix = False  # of SciPy's older kind, whose * is the matrix product
        self.unnamed: list[str] = []
        sweep = given.get("sweep")
        self.swept = list(sweep) if is_map(sweep) else []
        sections = {str(name): self.section(name, value) for name, value in given.items()}
        texts, self.keys = zip(*lines(Node("config", sections)))
        self.text = "\n".join(texts)

    def key_at(self, place: re.Match[str]) -> str:
        return str(self.keys[int(place[1]) - 1])

    def reworded(self, message: str) -> str:
        """With keys for the program's lines and files."""
        for path in self.files:
            message = message.replace(f": {path}: ", ": ").replace(path, self.files[path])
        message = PLACE.sub(self.key_at, message)
        message = message.replace("key 'generator' or 'file'", "key 'array', 'generator' or 'file'")
        return re.sub(r"^(\w+: )-: ", r"\1config: ", message)

    def section(self, name: str, value: Any) -> Node:
        key = inner("config", name)
        readers: dict[str, Callable[[str, Any], Node]] = {
            "matrices": self.matrix, "algorithms": self.algorithm, "scorers": self.scorer}
        if name in readers and is_list(value):
            return Node(key, [readers[name](inner(key, i), one) for i, one in enumerate(value)])
        if name in readers and (is_array(value) or callable(value) or is_map(value)):
            raise ConfigError(f"{key}: expected a list of entries, got {type(value).__name__}")
        if name == "sweep" and is_map(value):
            return Node(key, self.settings(key, value))
        return plain(key, value)

    def settings(self, key: str, entry: Mapping[str, Any], *handled: str) -> dict[str, Node]:
        self.has_commands |= "command" in entry and "command" not in handled
        return {str(name): self.source(inner(key, name), name, value) if name in file_keys()
                else plain(inner(key, name), value)
                for name, value in entry.items() if name not in handled}

    def source(self, key: str, stem: str, value: Any) -> Node:
        """Where the program takes a file: a path, an array, a matrix entry, or a list of those."""
        if is_map(value) and list(value) != ["array"]:
            return self.matrix(key, value, stem)
        if is_map(value):
            return self.array(inner(key, "array"), stem, value["array"])
        if is_list(value) and all(is_array(item) or isinstance(item, (str, os.PathLike, Mapping))
                                  for item in value):
            return Node(key, [self.source(inner(key, i), f"{stem}_{i + 1}", item)
                              for i, item in enumerate(value)])
        if is_array(value) or is_list(value):
            return self.array(key, stem, value)
        return plain(key, value)

    def array(self, key: str, stem: str, value: Any, as_table: bool = False) -> Node:
        self.has_sparse_matrix |= type(value).__name__.endswith("_matrix")
        parts = table_parts if as_table else label_parts if stem == "labels" else file_parts
        try:
            path = self.arrays.store(stem, *parts(value))
        except (ValueError, TypeError) as error:
            raise ConfigError(f"{key}: {error}") from None
        self.files[str(path)] = key
        return plain(key, path)

    def matrix(self, key: str, entry: Any, stem: str = "") -> Node:
        """A nested one has the stem of its file, and no name."""
        if not is_map(entry):
            if not (is_array(entry) or callable(entry)):
                return plain(key, entry)
            entry = {"array" if is_array(entry) else "generator": entry}
        if callable(entry.get("generator")):
            return self.function(Generator, key, entry, "generator", is_named=not stem)
        if "array" not in entry:
            return Node(key, self.settings(key, entry))
        if "file" in entry or "generator" in entry:
            raise ConfigError(f"{key}: a matrix has an array, a file or a generator, not several")
        if not stem and "name" not in entry:  # the stem is then its name
            self.unnamed.append(stem := free_name("array", self.unnamed))
        value, own, stem = entry["array"], inner(key, "array"), stem or "array"
        as_table = isinstance(value, pd.DataFrame) and (
            "columns" in entry or "missing" in entry or isinstance(entry.get("rhs_column"), str))
        is_axis = is_list(value) and value and all(getattr(one, "ndim", 0) == 2 for one in value)
        settings = {"file": self.source(own, stem, value) if is_axis
                    else self.array(own, stem, value, as_table)}
        if as_table:
            settings |= {"header": plain(own, True), "delimiter": plain(own, "comma")}
        return Node(key, settings | self.settings(key, entry, "array"))

    def algorithm(self, key: str, entry: Any) -> Node:
        entry = {"method": entry} if callable(entry) else entry
        if not is_map(entry):
            return plain(key, entry)
        if callable(entry.get("method")):
            return self.function(Method, key, entry, "method")
        return Node(key, self.settings(key, entry))

    def scorer(self, key: str, entry: Any) -> Node:
        entry = {"function": entry} if callable(entry) else entry
        if not is_map(entry):
            return plain(key, entry)
        for field in ("function", "scorer", "command"):
            if callable(entry.get(field)):
                return self.function(Scorer, key, {"reports": name_of(entry[field]), **entry},
                                     field)
        return Node(key, self.settings(key, entry))

    def function(self, role: type[Function], key: str, entry: Mapping[str, Any], field: str,
                 is_named: bool = True) -> Node:
        """As an external program whose command is {function: NAME}."""
        own = inner(key, field)
        if field != "command" and "command" in entry:
            raise ConfigError(f"{inner(key, 'command')}: a function needs no command")
        name = free_name(name_of(entry[field]), self.functions)
        self.functions[name] = role(entry[field], own, entry, self.swept)
        settings = {"name": plain(own, name)} if is_named else {}
        if role is not Scorer:
            settings[field] = plain(own, "external")
        settings["command"] = Node(own, {"function": plain(own, name)})
        return Node(key, settings | self.settings(key, entry, field, *role.own_keys))
