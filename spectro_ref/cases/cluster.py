"""A Dask cluster as an executor that says what is wrong with it, instead of waiting for ever."""

import logging
import pickle
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, ParamSpec, TypeVar

from spectro_ref.model import InputError

_P = ParamSpec("_P")
_R = TypeVar("_R")

#: How long a cluster may be without workers, which leaves time to start or to replace them.
WORKERLESS_SECONDS = 20.0
_POLL_SECONDS = 0.5
_CLOSE_SECONDS = 2
_INSTALL = "every worker needs the same spectro-ref as this command"
_LOST = "the connection to the scheduler was lost"


class BrokenCluster(BrokenExecutor):
    """The cluster cannot finish the work. The message says why."""


@contextmanager
def cluster(address: str, patience: float) -> Iterator[Executor]:
    """The cluster of the scheduler at `address`, which has `patience` seconds to answer."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: run  pip install '.[cluster]'  in spectro-ref's source folder"
        ) from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    connect: Callable[..., Any] = distributed.Client  # Dask's client is only partly annotated.
    try:
        client = connect(address, timeout=patience, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    executor = _Cluster(client, patience)
    # Dask logs a traceback for each trouble that we report in a line.
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        yield executor
    finally:
        executor.shutdown()
        with suppress(OSError):
            client.close(timeout=_CLOSE_SECONDS)
        log.setLevel(level)


class _Cluster(Executor):
    def __init__(self, client: Any, patience: float) -> None:  # `Any` as in `cluster`.
        self._client = client
        self._patience = patience
        self._dask = client.get_executor(pure=False)
        self._over = threading.Event()
        self._broken: BrokenCluster | None = None
        self._lock = threading.Lock()
        self._waiting: set[Future[Any]] = set()  # Each has a type of its own.
        threading.Thread(target=self._monitor, daemon=True).start()

    def submit(self, fn: Callable[_P, _R], /, *args: _P.args, **kwargs: _P.kwargs) -> Future[_R]:
        task = _sealed(partial(_attempt, partial(fn, *args, **kwargs)))
        ours: Future[_R] = Future()
        with self._lock:
            if self._broken is not None:
                ours.set_exception(self._broken)
                return ours
            self._waiting.add(ours)
        ours.add_done_callback(self._forget)
        try:
            theirs = self._dask.submit(*task)
        except Exception:  # Dask has many words for it.
            self._fail(_LOST)
        else:
            # A scheduler that is gone cannot be told.
            ours.add_done_callback(lambda _: self._client.status == "running" and theirs.cancel())
            theirs.add_done_callback(partial(_pass_on, ours))
        return ours

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._over.set()

    def _forget(self, future: Future[_R]) -> None:
        with self._lock:
            self._waiting.discard(future)

    def _monitor(self) -> None:
        staffed = time.monotonic()
        while not self._over.wait(_POLL_SECONDS):
            try:
                workers = self._client.sync(self._client.scheduler.ncores, callback_timeout=self._patience)
            except Exception:
                self._fail(_LOST)
                return
            if workers or not self._waiting:
                staffed = time.monotonic()
            elif time.monotonic() - staffed > WORKERLESS_SECONDS:
                self._fail(f"the cluster has had no workers for {WORKERLESS_SECONDS:g} s")
                return

    def _fail(self, cause: str) -> None:
        with self._lock:
            self._broken = self._broken or BrokenCluster(cause)
            waiting = list(self._waiting)
        for future in waiting:
            with suppress(InvalidStateError):
                future.set_exception(self._broken)


def _sealed(task: Callable[[], object]) -> tuple[Callable[[bytes], object], bytes]:
    """A function and its argument that run the task, and that Dask can handle without our package.

    So the scheduler needs none, and a worker without it reports that. Otherwise it would die on receipt.
    """
    from distributed.protocol.pickle import dumps

    pack: Callable[[object], bytes] = dumps
    return lambda data: pickle.loads(data)(), pack(task)


def _attempt(task: Callable[[], _R]) -> tuple[_R] | Exception:
    """Return the task's own error, so that whatever Dask raises is a fault of the cluster."""
    try:
        return (task(),)
    except ImportError:
        raise
    except Exception as error:
        error.add_note(f"On the worker:\n{traceback.format_exc()}")
        return error


def _pass_on(ours: Future[_R], theirs: Future[tuple[_R] | Exception]) -> None:
    with suppress(InvalidStateError):
        if theirs.cancelled():
            ours.set_exception(
                BrokenCluster("the scheduler dropped the work, or the connection to it was lost")
            )
        elif (error := theirs.exception()) is not None:
            ours.set_exception(BrokenCluster(_cause(error)))
        elif isinstance(outcome := theirs.result(), Exception):
            ours.set_exception(outcome)
        else:
            ours.set_result(outcome[0])


def _cause(error: BaseException) -> str:
    from distributed import KilledWorker

    if isinstance(error, KilledWorker):
        return "workers kept dying, perhaps for lack of memory; their logs say why"
    first_line = str(error).strip().partition("\n")[0]
    return f"the cluster cannot run the work ({type(error).__name__}: {first_line}); {_INSTALL}"
