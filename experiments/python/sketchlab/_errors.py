"""The package's exceptions."""


class SketchlabError(RuntimeError):
    """The program could not finish, as when the disk is full."""

    __module__ = "sketchlab"


class ConfigError(SketchlabError, ValueError):
    """A config, an array, a function or another input is wrong. The message names key and cause."""

    __module__ = "sketchlab"
