"""Runs a config."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._arrays import ArrayFolder
from ._config import Config, as_json
from ._errors import ConfigError
from ._host import ProgressHost
from ._program import Outcome, operand
from ._progress import Bar, progress_bar
from ._results import Results
from ._resuming import Checkpoint


class Scratch:
    """A temporary folder that lasts as long as this object."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="sketchlab-")).resolve()
        self.run: object = None  # what tells the run in it from others
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


_interrupted: list[Scratch] = []  # of the last run without `out`, if that was interrupted


class RunHost(ProgressHost):
    def __init__(self, config: Config | None, folder: Path, bar: Bar) -> None:
        super().__init__(config, bar)
        self.folder = folder
        self.has_started = False  # the folder then records this config
        # Nothing tells whether a command's code has changed.
        is_checked = config is not None and config.functions and not config.has_commands
        self.checkpoint = Checkpoint(folder, config) if config and is_checked else None

    def advance(self, text: str, share: float) -> None:
        if not self.has_started:
            self.has_started = True
            (self.folder / Checkpoint.NAME).unlink(missing_ok=True)
            if self.checkpoint:
                self.checkpoint.write()
        super().advance(text, share)

    def keeps_function_trials(self) -> bool:
        if self.checkpoint is None or not self.checkpoint.path.exists():
            return False
        if self.checkpoint.is_unchanged():
            return True
        self.note("the trials of functions run again, since the config, the functions or what they "
                  "use may have changed; resume_external=True keeps them")
        return False

    def carry_out(self, arguments: list[object]) -> Outcome:
        try:
            return super().carry_out(arguments)
        except KeyboardInterrupt:
            if self.has_started and self.checkpoint:
                self.checkpoint.write()
            self.show("Interrupted. The finished trials are kept; run it again to go on.\n")
            raise KeyboardInterrupt from None


def config_arguments(config: object, overrides: Mapping[str, Any] | None) -> list[object]:
    """A dict goes to standard input."""
    if not isinstance(config, (Mapping, str, os.PathLike)):
        raise ConfigError(f"config: expected a dict or a path, got {type(config).__name__}")
    arguments: list[object] = ["-" if isinstance(config, Mapping) else operand(config)]
    for key, value in (overrides or {}).items():
        arguments += ["--set", f"{key}={as_json(f'overrides[{key!r}]', value)}"]
    return arguments


def run(config: Mapping[str, Any] | str | os.PathLike[str],
        out: str | os.PathLike[str] | None = None, *,
        overrides: Mapping[str, Any] | None = None, threads: int | None = None,
        fresh: bool = False, allow_external: bool = False, resume_external: bool | None = None,
        progress: bool | None = None) -> Results:
    """Run an experiment, or resume it, and judge its guarantees.

    A failed guarantee or trial raises nothing here; `Results.assert_passed` does that.

    Parameters
    ----------
    config
        A dict with the keys of a YAML config, the path of such a file, or the name of a shipped
        one. In a dict a matrix may have an `array`, and a `method`, a `generator` or a scorer's
        `function` may be a function.
    out
        The results folder. Without one, the results last as long as the returned object.
    overrides
        Values that replace the config's, as `--set` does: `{"seeds": 100, "k": [5, 10]}`.
    threads
        The program's threads; by default every core. Results do not depend on it.
    fresh
        Discard the results in `out` first.
    allow_external
        Let the config start its commands. Functions need no permission.
    resume_external
        Keep the stored trials of functions and commands. By default those of functions are kept
        if the last run was interrupted and nothing has changed since.
    progress
        Show a progress bar. By default there is one in a terminal and in a notebook.

    Raises
    ------
    ConfigError
        If the config or an input is wrong, or `out` holds another experiment.
    SketchlabError
        If the results cannot be written.
    KeyboardInterrupt
        After Ctrl-C, once the finished trials are stored. The same call then resumes.
    """
    given = config_arguments(config, overrides)
    scratch = None
    if out is None:
        scratch = _interrupted.pop() if _interrupted else Scratch()
        out = scratch.path
    folder = Path(out).resolve()
    arrays = ArrayFolder(folder / "arrays")
    arguments: list[object] = ["run", *given, "--out", folder, "--no-report"]
    host = None
    try:
        written = Config(config, arrays) if isinstance(config, Mapping) else None
        host = RunHost(written, folder, progress_bar(progress))
        if scratch:
            this_run = (list(arguments), written and written.text)
            fresh, scratch.run = fresh or scratch.run != this_run, this_run
        if resume_external is None:
            resume_external = not fresh and host.keeps_function_trials()
        flags = {"--fresh": fresh, "--allow-external": allow_external,
                 "--resume-external": resume_external, f"--threads={threads}": threads is not None}
        outcome = host.carry_out([*arguments, *filter(flags.get, flags)])
    except ConfigError:
        if host is None or not host.has_started:
            arrays.take_back()
        raise
    except KeyboardInterrupt:
        _interrupted[:] = [scratch] if scratch else _interrupted
        raise
    (folder / Checkpoint.NAME).unlink(missing_ok=True)
    if written:
        arrays.keep_only(written.text)
    results = Results(folder, outcome, written, allow_external, scratch)
    results.notes += host.notes
    failed = results.trials.query("status == 'error'")
    if len(failed) > 0:
        host.note(f"{len(failed)} of {len(results.trials)} trials failed. The first, of "
                  f"{failed['algorithm'].iloc[0]}: {failed['message'].iloc[0]}")
    return results
