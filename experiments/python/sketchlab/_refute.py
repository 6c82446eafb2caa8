"""Searches for a counterexample."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._arrays import ArrayFolder
from ._config import Config
from ._host import ProgressHost
from ._program import FAILED, Outcome, options
from ._progress import progress_bar
from ._results import Results
from ._run import Scratch, config_arguments
from ._tables import read_table
from ._verdict import Verdict


class Refutation(Verdict):
    """What `refute` found.

    Attributes
    ----------
    refuted : bool
        Whether a counterexample was confirmed. False is no proof.
    case : pandas.Series
        The counterexample, or else the tightest case: its parameters, `guarantee` and `verdict`.
    tightness : float
        The observed value over the bound in that case, on seeds that the search never saw.
    search : pandas.DataFrame
        A row for each candidate. The last is `case`.
    worst : pathlib.Path
        The config of that case.
    """

    __module__ = "sketchlab"

    def __init__(self, folder: Path, outcome: Outcome, config: Config | None,
                 flags: list[str], keeper: Scratch | None) -> None:
        super().__init__(outcome.status, re.sub(r"\nThat case is .*", "", outcome.text))
        self.refuted = outcome.status == FAILED
        self.search = read_table(folder / "search.csv")
        self.case = self.search.iloc[-1]
        self.tightness = float(self.case["tightness"])
        self.worst = folder / "worst.yaml"
        self._config, self._flags, self._keeper = config, flags, keeper

    def run(self) -> Results:
        """Run `worst`, with the functions of the search, for its trials, figures and replays."""
        scratch = Scratch()
        scratch.run = self  # whose folder holds the arrays
        host = ProgressHost(self._config, progress_bar(None))
        outcome = host.carry_out(["run", self.worst, "--out", scratch.path, "--no-report",
                                  *self._flags])
        return Results(scratch.path, outcome, self._config, "--allow-external" in self._flags,
                       scratch)


def refute(config: Mapping[str, Any] | str | os.PathLike[str], claim: str | None = None, *,
           trials: int | None = None, out: str | os.PathLike[str] | None = None,
           overrides: Mapping[str, Any] | None = None, threads: int | None = None,
           allow_external: bool = False, progress: bool | None = None) -> Refutation:
    """Search matrices and parameters for a counterexample to a claim or a guarantee.

    Parameters
    ----------
    config
        As for `run`. A number in it may be `{"search": [low, high]}`, and a `decay` "search".
    claim
        The name of a claim or a guarantee. By default the config's claims are searched, or else
        all guarantees.
    trials
        The budget of the search. By default it follows from the cost of one trial.
    out
        The folder for search.csv and worst.yaml. Without one, they last as long as the result.
    overrides, threads, allow_external, progress
        As for `run`.

    Raises
    ------
    ConfigError
        If the config is wrong, or the guarantee applies to no candidate.
    SketchlabError
        If a trial failed in every candidate.
    """
    given = config_arguments(config, overrides)
    scratch = None
    if out is None:
        scratch = Scratch()
        out = scratch.path
    folder = Path(out).resolve()
    arrays = ArrayFolder(folder / "arrays")
    written = Config(config, arrays) if isinstance(config, Mapping) else None
    flags = options(threads=threads, **{"allow-external": allow_external})
    outcome = ProgressHost(written, progress_bar(progress)).carry_out(
        ["refute", *given, *options(claim=claim, trials=trials, out=folder), *flags])
    return Refutation(folder, outcome, written, flags, scratch)
