"""Python's search for garbage, which a calculation's many small results would set off."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Python looks after every 700 new objects, and at the older ones every tenth time. That takes a
# tenth of a build's time.
THRESHOLDS = 100_000, 50


@contextmanager
def seldom_collected() -> Iterator[None]:
    """The caller's own setting is put back afterwards."""
    before = gc.get_threshold()
    gc.set_threshold(*THRESHOLDS)
    try:
        yield
    finally:
        gc.set_threshold(*before)
