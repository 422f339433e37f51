"""A call of the library: its seed and threads, and where its progress and remarks go."""

import logging
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from importlib import import_module
from typing import Any, SupportsIndex, TypeAlias

from .. import _native
from ._exit import refuse_after_exit

Progress: TypeAlias = bool | Callable[[str, int, int], object] | None
Step: TypeAlias = tuple[str, int, int]

LOGGER = logging.getLogger("g2cm")

# The seconds after which a call shows its progress, unless that was asked for and so is shown at once.
DELAY = 0.5
BAR_WIDTH = 20


def _amount(done: int, total: int, seconds: float) -> str:
    """Returns the progress of a stage as a percentage, or as a count if the total is 0, with the time so far."""
    return f"{100 * done // total}% [{seconds:.0f} s]" if total else f"{done} [{seconds:.0f} s]"


class _Terminal:
    """A display on standard error: the remarks, and below them one line of progress that is written over."""

    def __init__(self) -> None:
        self.length = 0

    def show(self, notes: list[str], step: Step, seconds: float) -> None:
        stage, done, total = step
        bar = f"[{'#' * (BAR_WIDTH * done // total):{BAR_WIDTH}}] " if total else ""
        try:
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        except (OSError, ValueError):
            columns = 80
        line = f"{stage} {bar}{_amount(done, total, seconds)}"[: columns - 1]
        self.write_over("".join(f"g2cm: {note}\n" for note in notes) + line)
        self.length = len(line)

    def clear(self) -> None:
        self.write_over("")

    def write_over(self, text: str) -> None:
        """Blanks the line of progress, and prints the text in its place."""
        if self.length or text:
            print(f"\r{' ' * self.length}\r{text}", end="", file=sys.stderr, flush=True)


class _Notebook:
    """A display in Jupyter: one output that is updated, and emptied at the end."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.handle: Any = None

    def show(self, notes: list[str], step: Step, seconds: float) -> None:
        stage, done, total = step
        self.notes += notes
        amount = _amount(done, total, seconds)
        bar = f'<progress value="{done}" max="{total}"></progress>' if total else "<progress></progress>"
        bundle = {
            "text/plain": "\n".join([*self.notes, f"{stage} {amount}"]),
            "text/html": "<br>".join([*map(escape, self.notes), f"{escape(stage)} {bar} {amount}"]),
        }
        if self.handle is None:
            self.handle = import_module("IPython.display").display(bundle, raw=True, display_id=True)
        else:
            self.handle.update(bundle, raw=True)

    def clear(self) -> None:
        if self.handle is not None:
            self.handle.update({"text/plain": "", "text/html": ""}, raw=True)


def _display(progress: Progress) -> _Terminal | _Notebook | None:
    """Returns the display that the argument `progress` asks for in this process, or `None` if nothing is shown."""
    if callable(progress) or not (progress or progress is None):
        return None
    # Workers of one pool would write over each other.
    multiprocessing = sys.modules.get("multiprocessing")
    if progress is None and (os.getpid() != _FIRST_PROCESS or (multiprocessing and multiprocessing.parent_process())):
        return None
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return _Notebook()
    return _Terminal() if progress or (sys.stderr is not None and sys.stderr.isatty()) else None


# The process that imported g2cm. A child of `fork` has another identifier.
_FIRST_PROCESS = os.getpid()


@contextmanager
def running(
    seed: SupportsIndex = 0, threads: SupportsIndex | None = None, progress: Progress = None
) -> Iterator[_native.Job]:
    """Yields a job for the native module, and shows its remarks and progress, which come ten times a second."""
    refuse_after_exit()
    display = _display(progress)
    start = time.monotonic()
    unseen: list[str] = []

    def watch(notes: list[str], step: Step | None) -> None:
        for note in notes:
            LOGGER.info("%s", note)
        unseen.extend(notes)
        seconds = time.monotonic() - start
        if callable(progress) and step is not None:
            progress(*step)
        if display is not None and (progress or seconds > DELAY):
            display.show(unseen, step or ("working", 0, 0), seconds)
            unseen.clear()

    try:
        yield _native.Job(watch, {"seed": seed, "threads": threads})
    finally:
        if display is not None:
            display.clear()


def quiet_job() -> _native.Job:
    """Returns a job that runs on one thread and shows nothing."""
    refuse_after_exit()
    return _native.Job(lambda _notes, _step: None, {"threads": 1})
