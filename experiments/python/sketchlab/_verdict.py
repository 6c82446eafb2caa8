"""What a run and a comparison share: the program's judgement, and its words for it."""

import html

from ._program import FINE


class Verdict:
    def __init__(self, status: int, text: str) -> None:
        self._status, self._text = status, text

    @property
    def passed(self) -> bool:
        """Whether nothing failed or got worse, and no trial or cell is missing."""
        return self._status == FINE

    def assert_passed(self) -> None:
        """Raise AssertionError, with what failed and how to replay it, unless `passed`."""
        __tracebackhide__ = True  # pytest then points at the caller's line
        if not self.passed:
            raise AssertionError("\n" + self._text)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._text)}</pre>"
