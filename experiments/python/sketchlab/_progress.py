"""The progress bar, in a terminal and in a notebook."""

import html
import shutil
import sys
from typing import Any

BAR_WIDTH = 24


class Bar:
    """This one shows nothing."""

    def draw(self, text: str, share: float) -> None:
        pass

    def clear(self) -> None:
        """Makes room for other text."""

    def finish(self) -> None:
        self.clear()


class TerminalBar(Bar):
    is_shown = False

    def draw(self, text: str, share: float) -> None:
        line = f"[{'#' * int(share * BAR_WIDTH):.<{BAR_WIDTH}}] {text}"
        self.is_shown = True
        self.write(line[:shutil.get_terminal_size().columns - 1])

    def clear(self) -> None:
        if self.is_shown:
            self.is_shown = False
            self.write("")

    @staticmethod
    def write(line: str) -> None:
        print(f"\r{line}\033[K", end="", file=sys.stderr, flush=True)


class NotebookBar(Bar):
    """Plain HTML, which needs no widget extension."""

    def __init__(self) -> None:
        self.handle: Any = None
        self.last = ("", 0.0)

    def draw(self, text: str, share: float) -> None:
        self.last = (text, share)
        forms = {"text/plain": text,
                 "text/html": f'<progress value="{share:.3f}"></progress> {html.escape(text)}'}
        if self.handle is None:
            self.handle = sys.modules["IPython"].display.display(forms, raw=True, display_id=True)
        else:
            self.handle.update(forms, raw=True)

    def finish(self) -> None:
        text, share = self.last
        if text:
            self.draw(text.partition(",")[0], share)


def progress_bar(wanted: bool | None) -> Bar:
    """None shows one where somebody is watching."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if wanted is not False and hasattr(shell, "kernel"):
        return NotebookBar()
    is_watched = sys.stderr is not None and sys.stderr.isatty()
    return TerminalBar() if wanted or wanted is None and is_watched else Bar()
