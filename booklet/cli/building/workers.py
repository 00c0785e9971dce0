"""Builds spread over the cores.

The standard library's pools give up, or hang, when the system kills one worker for its memory.
Here that costs only the vessel that it was building.
"""

import contextlib
import multiprocessing
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from multiprocessing.connection import wait
from typing import Any

from booklet.cli.building.attempt import Outcome, attempt, fault
from booklet.cli.building.jobs import Job
from booklet.cli.stopping import Stopped, stoppable
from booklet.cli.tuning import tune_process

_SECONDS_TO_TIDY = 3


def outcomes(
    jobs: Sequence[Job], workers: int, progress: Callable[[Job, str], None]
) -> Generator[Outcome, None, None]:
    """Yield each job's outcome as it ends. Closing the generator stops the builds under way."""
    waiting = deque(jobs)
    started = []
    idle: list[Any] = []
    busy: dict[Any, Job] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < workers:
                if not idle:
                    started.append(_start())
                    idle.append(started[-1][1])
                busy[pipe := idle.pop()] = waiting.popleft()
                with contextlib.suppress(OSError):  # a dead worker is found below
                    pipe.send(busy[pipe])
            ready: list[Any] = wait(list(busy))
            for pipe in ready:
                try:
                    message = pipe.recv()
                except (EOFError, OSError):
                    yield fault(busy.pop(pipe), "it was killed, perhaps for want of memory", {})
                    continue
                if isinstance(message, Outcome):
                    del busy[pipe]
                    idle.append(pipe)
                    yield message
                else:
                    progress(busy[pipe], message)
    finally:
        for process, pipe in started:
            if pipe in busy:
                process.terminate()
            pipe.close()
        for process, _ in started:
            process.join(_SECONDS_TO_TIDY)
            process.kill()


def _start() -> tuple[Any, Any]:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs,))
    with _as_a_worker_begins():
        process.start()
    theirs.close()
    return process, ours


@contextlib.contextmanager
def _as_a_worker_begins() -> Iterator[None]:
    """A worker started inside ignores Ctrl-C, since its parent stops it."""
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _serve(pipe: Any) -> None:
    """Build each job that arrives until the pipe closes, as it does if the command is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_process()
    with contextlib.suppress(EOFError, OSError, Stopped), stoppable():
        while True:
            pipe.send(attempt(pipe.recv(), pipe.send))
