"""Runs one command of the program, as its host: see experiments/external/host.h."""

import codecs
import json
import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import ConfigError, SketchlabError
from ._location import environment, program_path

Message = dict[str, Any]
FINE, FAILED, BAD_INPUT, INCOMPLETE = range(4)  # the exit statuses

# What the program calls an option, and what this package does.
OPTIONS = {"--out": "out=", "--fresh": "fresh=True", "--allow-external": "allow_external=True",
           "--threads": "threads", "--tolerance": "tolerance", "--alpha": "alpha",
           "--set": "overrides", "--csv": "findings", "--claim": "claim", "--trials": "trials",
           "--rank": "rank", "--within": "within", "--norm": "norm"}
OPTION = re.compile(r"(?<![\w/'-])(?:%s)\b" % "|".join(OPTIONS))
REPLAY = re.compile(r"^  \S.* replay .* --cell (\w+) --seed (\d+).*", re.MULTILINE)


class Host:
    """Gets what the program sends. This one shows its notes, and has no functions."""

    def reworded(self, text: str) -> str:
        """In the terms of a caller in Python."""
        text = REPLAY.sub(r'  results.replay("\1", \2)', text)
        return OPTION.sub(lambda option: OPTIONS[option[0]], text)

    def show(self, text: str) -> None:
        print(text, end="", file=sys.stderr, flush=True)

    def advance(self, text: str, share: float) -> None:
        pass

    def answer(self, request: Message) -> Message:
        raise ConfigError(f"these results need the function '{request['function']}', which only "
                          "the run that made them has; run the config again")


@dataclass(frozen=True)
class Outcome:
    status: int
    text: str  # what the command printed
    notes: list[str]
    was_interrupted: bool


@contextmanager
def stopped_on_exit(process: "subprocess.Popen[bytes]", channel: socket.socket) -> Iterator[None]:
    """After an exception it may store its running trials. A second Ctrl-C does not wait for it."""
    try:
        yield
    except BaseException:
        process.send_signal(signal.SIGINT)
        channel.shutdown(socket.SHUT_RDWR)
        process.wait()
        raise
    finally:
        process.kill()
        process.wait()


def converse(channel: socket.socket, host: Host, before_each: Callable[[], None]) -> list[str]:
    """Until the program ends. Returns its notes and errors."""
    statuses = []
    with channel.makefile("rb") as lines:
        for line in lines:
            before_each()
            message = json.loads(line)
            if "function" in message:
                channel.sendall(json.dumps(host.answer(message)).encode() + b"\n")
            elif "progress" in message:
                host.advance(message["progress"], message["share"])
            else:
                statuses.append(host.reworded(message["status"]))
                if statuses[-1].startswith("note: "):
                    host.show(statuses[-1] + "\n")
    return statuses


def call(arguments: Sequence[object], host: Host = Host(), config: str = "") -> Outcome:
    """`config` is its standard input. Raises unless it gives a verdict."""
    with ExitStack() as stack:
        # Files never fill up as pipes do. A killed program leaves its own in this folder too.
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="sketchlab-")))
        (scratch / "in").write_text(config, "utf-8", "surrogateescape")
        given, printed, errors, unread = (
            stack.enter_context(open(scratch / name, mode))
            for name, mode in [("in", "rb"), ("out", "wb"), ("err", "ab"), ("err", "rb")])
        decoder = codecs.getincrementaldecoder("utf-8")("replace")

        def pass_on_errors() -> None:
            if text := decoder.decode(unread.read()):
                host.show(text)

        ours, theirs = (stack.enter_context(end) for end in socket.socketpair())
        ours.setblocking(True)  # whatever the caller's default timeout
        theirs.setblocking(True)
        # In a session of its own, so that Ctrl-C reaches it once, and through us.
        process = subprocess.Popen(
            [program_path(), "--host", str(theirs.fileno()), *map(str, arguments)],
            stdin=given, stdout=printed, stderr=errors, pass_fds=[theirs.fileno()],
            env={**environment(), "TMPDIR": str(scratch)}, start_new_session=True)
        with stopped_on_exit(process, ours):
            theirs.close()
            try:
                statuses = converse(ours, host, pass_on_errors)
            except ConnectionError:  # it died, which its status tells
                statuses = []
            status = process.wait()
        pass_on_errors()
        text = host.reworded((scratch / "out").read_text("utf-8", "replace").strip())

    for line in statuses:
        if line.startswith("error: "):
            raise (ConfigError if status == BAD_INPUT else SketchlabError)(line[len("error: "):])
    if status not in (FINE, FAILED, INCOMPLETE):
        raise SketchlabError(f"the program was ended by {signal.Signals(-status).name}"
                             if status < 0 else f"the program ended with status {status}")
    notes = [line.removeprefix("note: ") for line in statuses if line.startswith("note: ")]
    return Outcome(status, text, notes, any(line.startswith("Interrupted") for line in statuses))


def operand(path: "str | os.PathLike[str]") -> str:
    """So that it is not taken for an option."""
    text = os.fspath(path)
    return f"./{text}" if text.startswith("-") else text


def options(**values: object) -> list[str]:
    """True is a flag, and None and False are left out."""
    return [f"--{name}" if value is True else f"--{name}={value}"
            for name, value in values.items() if value is not None and value is not False]


def version() -> str:
    return call(["--version"]).text.split()[1]
