"""Calls a function with the arguments that its signature asks for, within its time."""

import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from inspect import BoundArguments, Parameter, Signature
from typing import Any

import numpy as np

OTHER_NAMES = {"A": "a", "b": "rhs", "B": "rhs", "y": "rhs"}


def bind(signature: Signature, parameters: Mapping[str, Any], usual: Mapping[str, Any],
         further: Mapping[str, Any]) -> BoundArguments:
    """Arguments go by name. One with an unknown name and no default is the next of `usual`.

    **keywords gets the parameters and the rest of `usual`. Raises TypeError.
    """
    offered = {**further, **usual, **parameters}
    meanings = {name: name if name in offered else OTHER_NAMES.get(name)
                for name in signature.parameters}
    unclaimed = [name for name in usual if name not in meanings.values()]
    values: dict[str, Any] = {}
    for name, argument in signature.parameters.items():
        if argument.kind is Parameter.VAR_POSITIONAL:
            values[name], unclaimed = tuple(usual[one] for one in unclaimed), []
        elif argument.kind is Parameter.VAR_KEYWORD:
            values[name] = {one: offered[one] for one in [*unclaimed, *parameters]
                            if one not in values}
        elif (meaning := meanings[name]) is not None and meaning in offered:
            values[name] = offered[meaning]
        elif argument.default is not Parameter.empty:
            values[name] = argument.default
        elif unclaimed and argument.kind is not Parameter.KEYWORD_ONLY and meaning is None:
            values[name] = usual[unclaimed.pop(0)]
        else:
            raise TypeError(f"nothing gives the function's argument '{name}'; add it under "
                            f"'parameters'. There are {', '.join(offered)}")
    bound = signature.bind_partial()
    bound.arguments.update(values)
    return bound


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Python lets only the main thread be interrupted. Another is told once it has finished."""
    late = TimeoutError(f"the function took over {seconds:g} s; 'timeout' allows it longer")

    def interrupt(*_: object) -> None:
        raise late

    start = time.monotonic()
    if threading.current_thread() is threading.main_thread():
        handler = signal.signal(signal.SIGALRM, interrupt)
        left, interval = signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
            if left > 0:  # the caller's own alarm
                signal.setitimer(signal.ITIMER_REAL, max(left + start - time.monotonic(), 1e-6),
                                 interval)
    else:
        yield
    if time.monotonic() - start > seconds:
        raise late


def timed_call(function: Callable[..., Any], arguments: BoundArguments, global_seed: int,
               timeout: float | None) -> tuple[Any, float]:
    """Its result and its seconds. Libraries that draw from `numpy.random` repeat too."""
    positional, keywords, callers = arguments.args, arguments.kwargs, np.random.get_state()
    np.random.seed(global_seed)
    try:
        start = time.perf_counter()
        if timeout is None:
            returned = function(*positional, **keywords)
        else:
            with time_limit(timeout):
                returned = function(*positional, **keywords)
        return returned, time.perf_counter() - start
    finally:
        np.random.set_state(callers)
