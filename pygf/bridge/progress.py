"""Reports of how far a run has come, and their display on standard error."""

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TextIO

BAR_DELAY = 0.5  # seconds; a quick job shows nothing and does not pay for importing tqdm
BAR_INTERVAL = 0.2
LOG_DELAY = 5.0
LOG_INTERVAL = 10.0
LOG_INTERVAL_UNCHANGED = 300.0  # a sign of life during one long step


@dataclass(frozen=True)
class Progress:
    """The step at hand (of `steps`), what it does, the order in eps it is at, and the terms it holds."""

    step: int
    steps: int
    text: str
    order: int | None = None
    terms: int = 0


def _details(progress: Progress) -> str:
    text = "".join(c if c.isprintable() else "?" for c in progress.text)  # it may hold a user's names
    order = "" if progress.order is None else f", order {progress.order}"
    return f"{text}{order}, {progress.terms:,} terms"


class _Log:
    """Plain lines, for a file or a pipe."""

    def __init__(self, stream: TextIO) -> None:
        self.delay, self.interval = LOG_DELAY, LOG_INTERVAL
        self._stream = stream
        self._shown: Progress | None = None
        self._shown_at = 0.0

    def show(self, progress: Progress, seconds: float) -> None:
        if progress != self._shown or seconds - self._shown_at >= LOG_INTERVAL_UNCHANGED:
            self._shown, self._shown_at = progress, seconds
            self._stream.write(
                f"pygf: {seconds:.0f} s, step {progress.step}/{progress.steps}: {_details(progress)}\n"
            )
            self._stream.flush()

    def close(self) -> None:
        pass


class _Bar:
    """A bar that leaves no trace, for a terminal."""

    def __init__(self, stream: TextIO) -> None:
        self.delay, self.interval = BAR_DELAY, BAR_INTERVAL
        self._stream = stream
        self._bar: Any = None

    def show(self, progress: Progress, seconds: float) -> None:
        minutes, rest = divmod(int(seconds), 60)
        text = f"{minutes:02}:{rest:02} {_details(progress)}"
        if self._bar is None:
            from tqdm import tqdm

            class Bar(tqdm):
                monitor_interval = 0  # no thread that outlives the run

            Bar.set_lock(threading.RLock())  # the default is a semaphore of multiprocessing
            self._bar = Bar(
                desc=text,
                initial=progress.step,
                total=progress.steps,
                file=self._stream,
                leave=False,
                dynamic_ncols=True,
                bar_format="step {n}/{total} |{bar:16}| {desc}",
            )
        self._bar.n, self._bar.total = progress.step, progress.steps
        self._bar.set_description_str(text)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextlib.contextmanager
def terminal_progress() -> Iterator[Callable[[Progress], None]]:
    """Give a callback for `Settings.progress` that shows a bar on a terminal and log lines elsewhere.

    A thread draws the latest report, so the callback costs nothing and the clock runs during a long step.
    """
    stream = sys.stderr
    latest: Progress | None = None

    def report(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    if stream is None:
        yield report
        return
    display = _Bar(stream) if stream.isatty() else _Log(stream)
    start = time.monotonic()
    finished = threading.Event()

    def draw() -> None:
        # A standard error that was closed must not end the run.
        with contextlib.suppress(OSError, ValueError), contextlib.closing(display):
            pause = display.delay
            while not finished.wait(pause):
                if latest is not None:
                    display.show(latest, time.monotonic() - start)
                    pause = display.interval

    thread = threading.Thread(target=draw, name="pygf progress", daemon=True)
    thread.start()
    try:
        yield report
    finally:
        finished.set()
        thread.join()
