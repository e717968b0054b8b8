"""Tasks shared with copies of this process, which start in milliseconds and need nothing sent to them."""

import gc
import multiprocessing
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from mmap import mmap
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

T = TypeVar("T")


def can_fork() -> bool:
    """Only Linux's libraries are safe in a copy, and only if no other thread can hold a lock at that moment."""
    return sys.platform == "linux" and threading.active_count() == 1 and not multiprocessing.current_process().daemon


@contextmanager
def interrupt_held() -> Iterator[None]:
    """Holds Ctrl-C back for a moment. Workers born meanwhile never hear it, not even while they start."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def forked(task: Callable[[Any, Any], T], shared: Any, items: Sequence[Any], processes: int) -> Iterator[T]:
    """The results in order, from this process and `processes` − 1 copies. Each takes the next item when it is free.

    A copy that fails, or cannot be made, leaves its items to this process. So an error is always raised here.
    """
    context, counter = multiprocessing.get_context("fork"), memoryview(mmap(-1, 8)).cast("q")
    copies: dict[Connection, BaseProcess] = {}
    found: dict[int, T] = {}

    def take() -> int | None:
        """Without a lock two can take one item, which wastes time and does no harm."""
        number = counter[0]
        counter[0] = number + 1
        return number if number < len(items) else None

    def serve(pipe: Connection, inherited: list[Connection]) -> None:
        # A collection would touch, and so copy, every object that is shared with the original.
        gc.freeze()
        # It was made a daemon so as to end with the original, and may yet have copies of its own.
        multiprocessing.current_process().daemon = False
        for other in inherited:
            other.close()
        with suppress(Exception):
            while (number := take()) is not None:
                pipe.send((number, task(shared, items[number])))

    try:
        with interrupt_held(), suppress(OSError):
            for _ in range(min(processes, len(items)) - 1):
                ours, theirs = context.Pipe()
                copy = context.Process(target=serve, args=(theirs, [ours, *copies]), daemon=True)
                copy.start()
                copies[ours] = copy
                theirs.close()
        for number in range(len(items)):
            while number not in found:
                if (own := take() if copies else number) is not None:
                    found[own] = task(shared, items[own])
                ready = wait(list(copies), None if own is None else 0)
                for pipe in [each for each in copies if each in ready]:
                    try:
                        while pipe.poll():
                            found.update([pipe.recv()])
                    except (EOFError, OSError):
                        _end(pipe, copies.pop(pipe))
            yield found.pop(number)
    finally:
        for each in copies.items():
            _end(*each)


def _end(pipe: Connection, copy: BaseProcess) -> None:
    copy.kill()
    copy.join()
    pipe.close()
