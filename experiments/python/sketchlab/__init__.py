"""Sketchlab measures randomized linear algebra against its theory.

    results = sketchlab.run({"matrices": [{"array": x}],
                             "algorithms": [{"method": "rsvd", "k": 10}]})
    results.summary
    results.plot(x="k", y="spectral_ratio")
    results.assert_passed()

This package drives the program `sketchlab`, which checks the config, scores and judges.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._errors import ConfigError, SketchlabError

__all__ = ["Advice", "Comparison", "ConfigError", "Refutation", "Results", "SketchlabError",
           "advise", "compare", "read_results", "refute", "run"]

if TYPE_CHECKING:
    from ._advise import Advice, advise
    from ._compare import Comparison, compare
    from ._refute import Refutation, refute
    from ._results import Results, read_results
    from ._run import run
else:
    # The command on PATH starts through this package, and must not wait for pandas.
    _HOMES = {"Comparison": "._compare", "compare": "._compare", "Results": "._results",
              "read_results": "._results", "run": "._run", "Refutation": "._refute",
              "refute": "._refute", "Advice": "._advise", "advise": "._advise"}

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("._program", __name__).version()
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
