"""Functions as methods, generators and scorers: what each gets, and what it may return."""

import inspect
import os
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from ._arrays import dense_entries, file_parts, is_array, is_map
from ._binding import bind, timed_call
from ._errors import ConfigError
from ._inputs import Inputs, counting_operator
from ._program import Message

COSTS = ("matvecs", "passes", "entries_read", "iterations")
# The program writes each as one column, which NumPy would broadcast against a true vector.
VECTORS = ("x", "exact", "rhs", "values", "scores", "planted", "probabilities", "charges",
           "column_scales", "row_scales")


def saved_arrays(folder: Path) -> dict[str, NDArray[Any]]:
    """The files of `replay --save`, but for the matrix."""
    arrays = {path.stem: np.load(path) for path in folder.glob("*.npy") if path.stem != "matrix"}
    return {name: array.ravel() if name in VECTORS else array for name, array in arrays.items()}


def write_array(folder: Path, name: str, value: Any) -> None:
    """Only a generator's matrix stays sparse."""
    try:
        extension, parts = file_parts(value if name == "matrix"
                                      else np.atleast_1d(dense_entries(value)))
    except ValueError as error:
        raise TypeError(f"the result's '{name}': {error}") from None
    with open(os.path.join(folder, os.path.basename(name) + extension), "wb") as file:
        file.writelines(parts)


def json_numbers(name: str, value: Any) -> Any:
    """A number or a list of them. JSON has no NaN, so that is None, which stands for no value."""
    if value is None:
        return None
    numbers = np.asarray(value)
    if numbers.dtype.kind not in "biufO" or numbers.ndim > 1:
        raise TypeError(f"{name} must be a real number or a list of them, got {value!r:.60}")
    numbers = numbers.astype(float)
    if np.isinf(numbers).any():
        raise ValueError(f"{name} is infinite")
    return np.where(np.isnan(numbers), np.array(None), numbers).tolist()


def metrics_reply(metrics: Mapping[str, Any]) -> Message:
    return {"metrics": {str(name): json_numbers(name, value) for name, value in metrics.items()}}


def failure_text(error: BaseException) -> str:
    """Its traceback, from the user's function on."""
    frames = error.__traceback__
    while frames and frames.tb_frame.f_globals.get("__package__") == __package__:
        frames = frames.tb_next
    text = "".join(traceback.format_exception(type(error), error, frames))
    return text.strip().encode(errors="backslashreplace").decode()


class Function(ABC):
    stream: ClassVar[int]  # so that a matrix and a method with one seed are independent
    own_keys: ClassVar[tuple[str, ...]] = ()  # of its entry, and unknown to the program

    def __init__(self, function: Callable[..., Any], key: str, entry: Mapping[str, Any],
                 swept: Sequence[str]) -> None:
        self.function, self.key = function, key
        self.options = {name: entry[name] for name in self.own_keys if name in entry}
        self.written = {*entry, *swept}
        self.reports = entry.get("reports")
        try:
            self.signature = inspect.signature(function)
        except (TypeError, ValueError):
            raise ConfigError(f"{key}: its arguments are unknown; wrap it in a def") from None
        own = entry.get("parameters")
        for name in self.not_taken(list(own) if is_map(own) else []):
            raise ConfigError(f"{key}: the function has no argument '{name}', which is under "
                              "'parameters'")

    def not_taken(self, names: list[str]) -> list[str]:
        arguments = self.signature.parameters
        if any(one.kind is one.VAR_KEYWORD for one in arguments.values()):
            return []
        return [name for name in names if name not in arguments]

    def cautions(self, request: Message) -> list[str]:
        return []

    @abstractmethod
    def arguments(self, request: Message, inputs: Inputs, rng: np.random.Generator,
                  costs: dict[str, int]) -> tuple[dict[str, Any], dict[str, Any]]:
        """Those that may go by position, and those that go by name alone."""

    @abstractmethod
    def reply(self, returned: Any, output: Path) -> Message:
        """Also writes its arrays."""

    def answer(self, request: Message, inputs: Inputs, raises: bool) -> Message:
        own, of_libraries = np.random.SeedSequence(request["seed"],
                                                   spawn_key=[self.stream]).spawn(2)
        costs: dict[str, int] = {}
        usual, further = self.arguments(request, inputs, np.random.default_rng(own), costs)
        try:
            bound = bind(self.signature, request["parameters"], usual,
                         {**further, "seed": request["seed"]})
        except TypeError as error:
            raise ConfigError(f"{self.key}: {error}") from None
        try:
            returned, seconds = timed_call(self.function, bound,
                                           int(of_libraries.generate_state(1)[0]),
                                           request["timeout"])
            reply = self.reply(returned, Path(request["output"]))
        except (Exception, SystemExit) as error:
            if raises:
                raise
            return {"status": "error", "message": failure_text(error)}
        return {"status": "ok", "seconds": seconds, **reply, **costs}


def right_hand_side(request: Message, inputs: Inputs) -> dict[str, Any]:
    if request["rhs"] is None:
        return {}
    rhs = inputs.view(request["rhs"])
    return {"rhs": rhs if request["task"] == "product" else rhs[:, 0]}


def as_factors(parts: Sequence[Any]) -> dict[str, Any]:
    """(left, right), or three factors whose middle one may be given as its diagonal."""
    if len(parts) == 2:
        return {"left": parts[0], "right": parts[1]}
    if len(parts) != 3:
        raise TypeError(f"a tuple must be (left, right) or (u, s, vt), and has {len(parts)} items")
    u, s = dense_entries(parts[0]), dense_entries(parts[1])
    u = u[:, None] if u.ndim == 1 else u
    s = np.atleast_1d(s.astype(np.result_type(s, float)))
    if u.ndim != 2 or s.ndim > 2 or len(s) != u.shape[1]:
        raise ValueError(f"in (u, s, vt), u has the shape {u.shape} and s has {s.shape}")
    return {"left": u * s if s.ndim == 1 else u @ s, "right": parts[2]}


class Method(Function):
    stream = 1
    own_keys = ("operator",)

    def __init__(self, function: Callable[..., Any], key: str, entry: Mapping[str, Any],
                 swept: Sequence[str]) -> None:
        super().__init__(function, key, entry, swept)
        if not isinstance(entry.get("operator", False), (bool, np.bool_)):
            raise ConfigError(f"{key}: 'operator' must be True or False, got {entry['operator']!r}")

    def cautions(self, request: Message) -> list[str]:
        written = [name for name in request["parameters"] if name in self.written]
        return [f"{self.key}: the function has no argument '{name}', so it does not get the value "
                "by which it is listed and judged" for name in self.not_taken(written)]

    def arguments(self, request: Message, inputs: Inputs, rng: np.random.Generator,
                  costs: dict[str, int]) -> tuple[dict[str, Any], dict[str, Any]]:
        a = inputs.view(request["matrix"])
        if self.options.get("operator"):
            a = counting_operator(a, costs)
        return {"a": a, "rng": rng, **right_hand_side(request, inputs)}, {}

    def reply(self, returned: Any, output: Path) -> Message:
        if returned is None:
            raise TypeError("the function returned nothing")
        is_list_of_arrays = isinstance(returned, list) and all(map(is_array, returned))
        if isinstance(returned, tuple) or is_list_of_arrays:
            returned = as_factors(returned)
        arrays = dict(returned) if is_map(returned) else {"x": returned}
        reply = metrics_reply(arrays.pop("metrics", {}))
        for name, value in arrays.items():
            if name in COSTS and value is not None:
                reply[name] = json_numbers(name, value)
            elif value is not None:
                write_array(output, name, value)
        return reply


class Generator(Function):
    stream = 2

    def arguments(self, request: Message, inputs: Inputs, rng: np.random.Generator,
                  costs: dict[str, int]) -> tuple[dict[str, Any], dict[str, Any]]:
        return {"rng": rng}, {}

    def reply(self, returned: Any, output: Path) -> Message:
        if isinstance(returned, tuple) and len(returned) == 2:
            returned = {"matrix": returned[0], "rhs": returned[1]}
        arrays = returned if is_map(returned) else {"matrix": returned}
        if isinstance(returned, tuple) or set(arrays) - {"rhs"} != {"matrix"}:
            raise TypeError("a generator returns the matrix, (matrix, rhs), or a dict of those two")
        for name, value in arrays.items():
            write_array(output, name, value)
        return {}


class Scorer(Function):
    stream = 3

    def arguments(self, request: Message, inputs: Inputs, rng: np.random.Generator,
                  costs: dict[str, int]) -> tuple[dict[str, Any], dict[str, Any]]:
        result = saved_arrays(Path(request["result"]))
        return ({"a": inputs.view(request["matrix"]), "result": result},
                {**result, "rng": rng, **right_hand_side(request, inputs)})

    def reply(self, returned: Any, output: Path) -> Message:
        if is_map(returned):
            return metrics_reply(returned.get("metrics", returned))
        reports = [self.reports] if isinstance(self.reports, (str, Mapping)) else self.reports or []
        if len(reports) != 1:
            raise TypeError("a scorer with several metrics under 'reports' returns a dict of them")
        name = reports[0]["name"] if isinstance(reports[0], Mapping) else reports[0]
        return metrics_reply({name: returned})
