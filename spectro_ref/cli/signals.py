"""Stopping work that is not looking at its watch, such as a blocked read or the building of a table."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType

from spectro_ref.model import Watch

# How long the work has to notice by itself, in seconds.
_GRACE_AFTER_CTRL_C = 1.0
_GRACE_FOR_MEMORY = 0.02


@contextmanager
def supervised(watch: Watch) -> Iterator[None]:
    """The first Ctrl-C cancels the watch, and the second raises `KeyboardInterrupt`.

    Work that does not check in time gets the watch's exception wherever it is, as it might a `MemoryError`.
    That happens at most once, so that what is settled can be finished in peace.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = False

    def interrupt() -> None:
        nonlocal pressed
        if pressed:
            raise KeyboardInterrupt
        pressed = True
        watch.cancel()
        if sys.platform != "win32":
            handle(signal.SIGALRM, insist)
            stack.callback(signal.setitimer, signal.ITIMER_REAL, 0)
            signal.setitimer(signal.ITIMER_REAL, _GRACE_AFTER_CTRL_C)

    def insist() -> None:
        if pressed and not watch.stopped:
            watch.check()

    def patrol() -> None:
        if not watch.stopped:
            watch.check_memory(overdue=_GRACE_FOR_MEMORY)

    def handle(number: int, action: Callable[[], None]) -> None:
        def handler(signum: int, frame: FrameType | None) -> None:
            action()

        stack.callback(signal.signal, number, signal.signal(number, handler))

    with ExitStack() as stack:
        handle(signal.SIGINT, interrupt)
        if sys.platform != "win32":
            # This timer runs only while we compute, so it disturbs no waiting.
            handle(signal.SIGVTALRM, patrol)
            stack.callback(signal.setitimer, signal.ITIMER_VIRTUAL, 0)
            signal.setitimer(signal.ITIMER_VIRTUAL, _GRACE_FOR_MEMORY, _GRACE_FOR_MEMORY)
        yield
    # A Ctrl-C after the last check must still keep the caller from replacing a file.
    insist()
