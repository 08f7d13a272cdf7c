"""Spreading a sweep over processes or a cluster, with the same results in the same order."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from typing import TypeVar

from more_itertools import chunked

from spectro_ref.cases.cluster import cluster
from spectro_ref.model import InputError, Watch

_T = TypeVar("_T")
_R = TypeVar("_R")

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.1


def ordered_map(
    function: Callable[[_T], _R],
    items: Iterable[_T],
    executor: Executor | None = None,
    *,
    chunk_size: int = 16,
    window: int = 256,
    progress: Callable[[int], None] | None = None,
    watch: Watch | None = None,
) -> Generator[_R, None, None]:
    """`map`, on `executor` if there is one. At most `window` chunks are submitted ahead of the reader.

    `progress` is told how many more items are done, and `watch` is checked while a result is awaited.
    Closing the generator cancels what has not started. On other processes, `function`, the items and the
    results must be picklable.
    """
    if executor is None:
        for item in items:
            yield from _reported([function(item)], progress)
        return
    pending: deque[Future[list[_R]]] = deque()
    try:
        for chunk in chunked(items, chunk_size):
            with _ctrl_c_held_back():
                pending.append(executor.submit(_map_chunk, function, chunk))
            while pending and (len(pending) >= window or pending[0].done()):
                yield from _reported(_next_result(pending, watch), progress)
        while pending:
            yield from _reported(_next_result(pending, watch), progress)
    finally:
        for future in pending:
            future.cancel()


def _next_result(pending: deque[Future[_R]], watch: Watch | None) -> _R:
    while watch is not None and not pending[0].done():
        watch.check()
        with suppress(TimeoutError):
            pending[0].exception(_POLL_SECONDS)
    return pending.popleft().result()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A worker that is started meanwhile inherits this, and so is deaf before it can choose to be."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _map_chunk(function: Callable[[_T], _R], chunk: list[_T]) -> list[_R]:
    return [function(item) for item in chunk]


def _reported(results: list[_R], progress: Callable[[int], None] | None) -> list[_R]:
    if progress is not None:
        progress(len(results))
    return results


@contextmanager
def executor_for(jobs: int = 1, scheduler: str | None = None) -> Iterator[Executor | None]:
    """The executor that `--jobs` and `--scheduler` ask for; `None`, which means this process, for one job.

    However the block is left, no worker process of ours outlives it, and a cluster drops our waiting work.
    """
    if jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    if scheduler is not None and jobs != 1:
        raise InputError(
            "--jobs and --scheduler exclude each other: the cluster decides how much runs at once"
        )
    if scheduler is None and jobs == 1:
        yield None
    else:
        with _processes(jobs) if scheduler is None else cluster(scheduler, _CONNECT_SECONDS) as executor:
            yield executor


@contextmanager
def _processes(jobs: int) -> Iterator[Executor]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Forked workers would inherit the writing end of the lifeline, and so keep each other alive.
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(jobs, context, initializer=_start_worker, initargs=(lifeline.recv_bytes,))
    try:
        yield pool
    finally:
        held.close()
        pool.shutdown(cancel_futures=True)
        lifeline.close()


def _start_worker(wait: Callable[[], bytes]) -> None:
    """Leave Ctrl-C to the parent, and stop at once when it lets go of the lifeline or dies."""

    def stop_with_parent() -> None:
        try:
            wait()
        finally:
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=stop_with_parent, daemon=True).start()
