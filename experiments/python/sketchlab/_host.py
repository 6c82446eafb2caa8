"""Answers the program with the functions of a config."""

from ._config import Config
from ._errors import SketchlabError
from ._inputs import Inputs
from ._program import Host, Message, Outcome, call
from ._progress import Bar


class FunctionHost(Host):
    """The functions run in the calling thread, one at a time."""

    def __init__(self, config: Config | None, raises: bool = False) -> None:
        self.config = config
        self.raises = raises  # whether an exception ends the command, and not just its trial
        self.inputs = Inputs(config is not None and config.has_sparse_matrix)
        self.notes: list[str] = []

    def reworded(self, text: str) -> str:
        text = super().reworded(text)
        return self.config.reworded(text) if self.config else text

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
            self.show(f"note: {text}\n")

    def answer(self, request: Message) -> Message:
        if self.config is None or request["function"] not in self.config.functions:
            return super().answer(request)
        function = self.config.functions[request["function"]]
        for caution in function.cautions(request):
            self.note(caution)
        return function.answer(request, self.inputs, self.raises)


class ProgressHost(FunctionHost):
    def __init__(self, config: Config | None, bar: Bar) -> None:
        super().__init__(config)
        self.bar = bar

    def show(self, text: str) -> None:
        self.bar.clear()
        super().show(text)

    def advance(self, text: str, share: float) -> None:
        self.bar.draw(text, share)

    def carry_out(self, arguments: list[object]) -> Outcome:
        try:
            outcome = call(arguments, self, self.config.text if self.config else "")
        finally:
            self.bar.finish()
        if outcome.was_interrupted:
            raise SketchlabError("the program was told to stop; run it again to go on")
        return outcome
