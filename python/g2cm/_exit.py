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

# A callback that blocks for more seconds than this is not waited for. It will hardly wake during the exit either.
PATIENCE = 2.0

_exiting_thread: int | None = None


def refuse_after_exit() -> None:
    """Ends a daemon thread that starts a call while the interpreter exits."""
    if _exiting_thread not in (None, threading.get_ident()):
        raise SystemExit


def _other_threads_in_calls() -> set[int]:
    return {
        thread
        for thread, top in sys._current_frames().items()
        if thread != threading.get_ident()
        and any(frame.f_globals.get("__package__") == __package__ for frame, _ in traceback.walk_stack(top))
    }


@atexit.register
def _end_calls() -> None:
    global _exiting_thread
    _exiting_thread = threading.get_ident()
    for thread in _other_threads_in_calls():
        import ctypes

        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(SystemExit))
    deadline = time.monotonic() + PATIENCE
    while _other_threads_in_calls() and time.monotonic() < deadline:
        time.sleep(0.01)
