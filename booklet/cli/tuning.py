"""Settings of the whole process, which the command makes and the Python calls leave alone."""

import atexit
import gc
import os

from booklet.basics.garbage import THRESHOLDS

_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def tune_process() -> None:
    """Call this before numpy is loaded, since numpy reads its number of threads only then.

    The work is shared among the cores by processes, so numpy is not to ask for more of them.
    """
    for name in _THREAD_COUNTS:
        os.environ.setdefault(name, "1")
    gc.set_threshold(*THRESHOLDS)
    # As it ends, Python would look through every object again, to free what the system will anyway.
    atexit.unregister(gc.freeze)
    atexit.register(gc.freeze)
