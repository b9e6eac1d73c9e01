"""Running jobs on FORM: processes are kept between jobs, and restarted when a buffer is too small."""

import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from functools import partial
from typing import TypeVar

from pygf.bridge.buffers import (
    WORKER_ADDRESS_SPACE,
    Buffers,
    address_space_cap,
    enlarged,
    first_buffers,
    leaner,
)
from pygf.bridge.executable import form_command
from pygf.bridge.faults import BufferTooSmall, OutOfMemory
from pygf.bridge.process import Link
from pygf.bridge.settings import Settings
from pygf.errors import FormError

T = TypeVar("T")


class FormRunner:
    """A context manager that owns FORM processes. Each starts when a job first needs it.

    Threads may share a runner: jobs that overlap get a process each.

    >>> def square(link):
    ...     link.send("Symbol x;\\nLocal F = (1+x)^2;\\n.sort")
    ...     return link.read("F")
    >>> with FormRunner(Settings()) as runner:
    ...     runner.attempt(square)
    '1+2*x+x^2'
    """

    def __init__(self, settings: Settings | None = None) -> None:
        self.settings = settings or Settings()
        self.buffers: Buffers = first_buffers()  # those of the next process
        self._workers = self.settings.cores
        if (cap := address_space_cap()) is not None:
            self._workers = min(self._workers, cap // WORKER_ADDRESS_SPACE)
        self._idle: dict[int, list[Link]] = {}  # by number of workers
        self._lock = threading.Lock()

    def __enter__(self) -> "FormRunner":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """End the FORM processes. A later job would start a new one."""
        with self._lock:
            idle, self._idle = self._idle, {}
        for links in idle.values():
            for link in links:
                link.close()

    def attempt(self, job: Callable[[Link], T], large: bool = False) -> T:
        """Return job(link). With `large`, FORM uses all the cores that the settings allow.

        The job may be run again on a new FORM, so it must send all that it needs and `link.known` lacks.
        A job that raises leaves FORM in an unknown state, so the next one gets a new process.
        """
        while True:
            workers = self._workers if large and self._workers > 1 else 0
            buffers = self.buffers
            try:
                return self._run(job, workers)
            except BufferTooSmall as error:
                larger = enlarged(buffers, error.buffer)
                if larger is None:
                    raise FormError(f"even at {buffers[error.buffer]:,}, its largest size, {error}") from None
                self.buffers = larger
            except OutOfMemory as error:
                if leaner(buffers) != buffers:
                    self.buffers = leaner(buffers)
                elif workers:
                    self._workers = workers // 2
                else:
                    raise FormError(str(error)) from None

    def side_by_side(self, jobs: Sequence[Callable[[Link], T]]) -> Generator[T, None, None]:
        """The results of jobs, in their order, with a FORM on each core. Closing it ends the others.

        The jobs go on while the caller works on a result.
        """
        if len(jobs) < 2 or self.settings.cores < 2:
            yield from map(self.attempt, jobs)
            return
        from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

        busy: set[Link] = set()
        stopped = False

        def watched(job: Callable[[Link], T], link: Link) -> T:
            with self._lock:
                if stopped:
                    raise FormError("the job was cancelled")
                busy.add(link)
            try:
                return job(link)
            finally:
                with self._lock:
                    busy.remove(link)

        with ThreadPoolExecutor(self.settings.cores, "pygf FORM") as pool:
            try:
                futures = deque(pool.submit(self.attempt, partial(watched, job)) for job in jobs)
                running = set(futures)
                while futures:
                    while futures[0] in running:
                        done, running = wait(running, return_when=FIRST_COMPLETED)
                        for future in done:
                            future.result()  # an error does not wait for its turn
                    yield futures.popleft().result()
            finally:
                pool.shutdown(wait=False, cancel_futures=True)
                with self._lock:
                    stopped = True
                    for link in busy:
                        link.interrupt()

    def _run(self, job: Callable[[Link], T], workers: int) -> T:
        idle = self._idle
        link = self._take(workers)
        try:
            result = job(link)
            link.wait()  # so that no later job is blamed for an error of this one
            with self._lock:
                if idle is self._idle:
                    idle.setdefault(workers, []).append(link)
                else:  # another thread has closed the runner
                    link.close()
        except BaseException:
            link.close()
            raise
        return result

    def _take(self, workers: int) -> Link:
        with self._lock:
            links = self._idle.get(workers, [])
            while links:
                link = links.pop()
                if link.alive and link.buffers == self.buffers:
                    return link
                link.close()
        command = form_command(self.settings.form) + ([f"-w{workers}"] if workers else [])
        return Link(command, self.buffers, self.settings.scratch)
