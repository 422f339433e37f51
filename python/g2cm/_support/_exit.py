"""Takes daemon threads out of g2cm before the interpreter exits.

Python ends a daemon thread that wakes during its exit, by unwinding the stack of that thread. If the thread is in a
progress callback, frames of Rust are on that stack, and unwinding them aborts the process. So each such thread first
gets a `SystemExit`, which ends its call in the ordinary way.
"""

import atexit
import sys
import threading
import time
import traceback
from types import FrameType

# A callback that blocks for more seconds than this is not waited for. It will hardly wake during the exit either.
LONGEST_WAIT = 2.0

# The identifier of the thread that runs the exit handlers, once the interpreter has begun to exit.
_exiting_thread: int | None = None


def refuse_after_exit() -> None:
    """Ends a daemon thread that starts a call while the interpreter exits."""
    if _exiting_thread not in (None, threading.get_ident()):
        raise SystemExit


def _is_in_package(frame: FrameType) -> bool:
    """Returns whether this frame runs code of g2cm."""
    return str(frame.f_globals.get("__package__")).partition(".")[0] == "g2cm"


def _other_threads_in_calls() -> set[int]:
    """Returns the identifiers of the threads, apart from this one, that are inside a call of g2cm."""
    return {
        thread
        for thread, top in sys._current_frames().items()
        if thread != threading.get_ident() and any(_is_in_package(frame) for frame, _ in traceback.walk_stack(top))
    }


@atexit.register
def _end_calls() -> None:
    """Raises `SystemExit` in each other thread that is inside a call of g2cm, and waits for those calls to end."""
    global _exiting_thread
    _exiting_thread = threading.get_ident()
    threads = _other_threads_in_calls()
    if not threads:
        return
    # The import is here since few programs get this far, and some builds of Python lack the module.
    import ctypes

    for thread in threads:
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(SystemExit))
    deadline = time.monotonic() + LONGEST_WAIT
    while _other_threads_in_calls() and time.monotonic() < deadline:
        time.sleep(0.01)
