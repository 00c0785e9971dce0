"""Running independent parts of a calculation on several cores.

Helpers are forked, so they start with all that this process knows, and only their results are
copied back. That is safe only on Linux. Elsewhere the parts run one after another, as they do if
the environment has BOOKLET_PROCESSES=1. The results are the same either way.
"""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from booklet.basics.errors import BookletError
from booklet.basics.progress import Progress

Value = TypeVar("Value")

# Each costs memory, and a vessel has few long parts.
_MOST_PROCESSES = 4


@dataclass(eq=False)
class Part(Generic[Value]):
    """A call whose result must be one that pickle can copy, unless it is the first of its batch."""

    call: Callable[[], Value]
    _found: tuple[Value] | BookletError | None = None

    @property
    def result(self) -> Value:
        """A part that was not run beforehand, or that failed in a helper, is run now."""
        if self._found is None:
            self._found = (self.call(),)
        if isinstance(self._found, BookletError):
            raise self._found
        return self._found[0]


def run_together(parts: Sequence[Part[Any]]) -> None:
    """This process runs the first part. The others are taken in order, by whichever is free.

    An error in the first part is raised at once. Another's is raised only when its result is read.
    """
    processes = _processes()
    # One part left over would run alone at the end, so it shares the cores from the start instead.
    is_one_over = 1 < processes == len(parts) - 1
    helpers = min(processes + is_one_over, len(parts)) - 1
    started = []
    try:
        if helpers > 0:
            context = multiprocessing.get_context("fork")
            with suppress(OSError):  # there may be no semaphores, or no room for another process
                taken = context.Value("i", 1)
                for _ in range(helpers):
                    receiver, sender = context.Pipe(duplex=False)
                    process = context.Process(target=_help, args=(parts, taken, receiver, sender))
                    process.start()
                    sender.close()
                    started.append((process, receiver))
        for first in parts[:1]:
            first._found = (first.call(),)
        while started and (number := _next(taken)) < len(parts):
            _run(parts[number])
        for _, receiver in started:
            with suppress(EOFError):
                for number, found in receiver.recv().items():
                    parts[number]._found = found
    finally:
        for process, receiver in started:
            process.kill()
            process.join()
            receiver.close()


def only_here(progress: Progress) -> Progress:
    """Silent in a helper, which must not touch the terminal or the caller's own objects."""
    here = os.getpid()
    return lambda text: progress(text) if os.getpid() == here else None


def usable_cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def _processes() -> int:
    # A worker of a larger job leaves the other cores to its fellows.
    if sys.platform != "linux" or multiprocessing.parent_process():
        return 1
    asked = os.environ.get("BOOKLET_PROCESSES", "")
    return int(asked) if asked.isdecimal() else min(usable_cores(), _MOST_PROCESSES)


def _next(taken: Any) -> int:
    with taken.get_lock():
        taken.value += 1
        return int(taken.value) - 1


def _run(part: Part[Any]) -> None:
    """Any other error is left to happen again, with its traceback, if the result is wanted."""
    try:
        part._found = (part.call(),)
    except BookletError as error:
        part._found = error
    except Exception:
        return


def _help(parts: Sequence[Part[Any]], taken: Any, receiver: Any, sender: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    receiver.close()
    parent = os.getppid()
    found = {}
    while os.getppid() == parent and (number := _next(taken)) < len(parts):
        _run(parts[number])
        found[number] = parts[number]._found
    with suppress(Exception):  # the parent has gone, or will run these parts itself
        sender.send(found)
    os._exit(0)
