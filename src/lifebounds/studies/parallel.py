"""Where independent tasks run: here, on the other cores once that pays, or on a Dask cluster.

The studies and the workers all hold BLAS to one thread. That leaves the cores to the workers, and makes the
rounding, and so the result, the same for any number of them. On a busy machine BLAS's own threads can also
slow these many middling products tenfold.
"""

import pickle
import signal
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cache, lru_cache
from importlib import import_module
from time import perf_counter
from typing import Any, TypeVar

import scipy.linalg  # noqa: F401 - its BLAS must be loaded before the controller looks for it
from threadpoolctl import ThreadpoolController

from lifebounds.bounds.base import Caller, Mapper, call_in_turn
from lifebounds.errors import bad_input
from lifebounds.studies.forked import can_fork, forked, interrupt_held

T = TypeVar("T")

#: Seconds of work left that repay copying this process; starting new ones; and sending work to those once they run.
_WORTH_FORKING, _WORTH_STARTING, _WORTH_SENDING = 0.06, 2.0, 0.3
#: Past a few copies, each further one needs so many seconds of work.
_FEW_COPIES, _WORTH_A_COPY = 4, 0.02
_TRACKERS = "multiprocessing.resource_tracker", "joblib.externals.loky.backend.resource_tracker"
_CONNECT_SECONDS = 10


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


@cache
def _cores() -> int:
    return int(import_module("joblib").cpu_count())


def blas_threads(count: int) -> AbstractContextManager[Any]:
    """Holds BLAS to `count` threads."""
    return _controller().limit(limits=count)


@lru_cache(maxsize=1)
def _unpacked(packed: bytes) -> Any:
    """A worker unpacks what a batch shares once, and keeps what the tasks then cache on it."""
    return pickle.loads(packed)


def _work(task: Callable[[Any, Any], T], packed: bytes, item: Any) -> T:
    with blas_threads(1):
        return task(_unpacked(packed), item)


class _Cores:
    """Runs tasks here, timing them, until the rest are worth handing to worker processes."""

    def __init__(self, workers: int | None) -> None:
        self._workers = workers
        self._started = self._shared = False
        #: What each kind of task last took here.
        self._seconds: dict[object, float] = {}

    def __call__(self, task: Callable[[Any, Any], T], shared: Any, items: Sequence[Any]) -> Iterator[T]:
        spent, forks = 0.0, can_fork()
        worth = _WORTH_FORKING if forks else _WORTH_SENDING if self._started else _WORTH_STARTING
        for done, item in enumerate(items):
            left = len(items) - done
            # Where earlier tasks were worth sharing, the first of a new kind are too.
            to_come = self._seconds[task] * left if task in self._seconds else worth * self._shared
            if left > 1 and to_come >= worth and self._count > 1:
                rest, self._shared = items[done:], True
                useful = max(int(to_come / _WORTH_A_COPY), _FEW_COPIES) if task in self._seconds else left
                copies = min(self._count, useful)
                yield from forked(task, shared, rest, copies) if forks else self._spread(task, shared, rest)
                return
            started = perf_counter()
            result = task(shared, item)
            spent += perf_counter() - started
            self._seconds[task] = spent / (done + 1)
            yield result

    @property
    def _count(self) -> int:
        return self._workers or _cores()

    def _spread(self, task: Callable[[Any, Any], T], shared: Any, items: Sequence[Any]) -> Iterator[T]:
        from joblib import Parallel, delayed, parallel_config

        self._started = True
        packed = pickle.dumps(shared)
        # Ctrl-C reaches the whole process group; only this process should answer it, by ending the workers.
        deaf = {"initializer": signal.signal, "initargs": (signal.SIGINT, signal.SIG_IGN)}
        with parallel_config("loky", inner_max_num_threads=1, **deaf):
            pool = Parallel(self._count, return_as="generator", batch_size=1, max_nbytes=None)
        # The pool remarks on renewing a worker whose memory grew, and on tasks dropped at Ctrl-C: neither is news.
        warnings.filterwarnings("ignore", "A worker stopped while|.*adjusting the input task iterator", module="joblib")
        # Each of these processes lifts the hold on Ctrl-C when it starts, so they start first.
        for tracker in _TRACKERS if hasattr(signal, "pthread_sigmask") else ():
            import_module(tracker).ensure_running()
        with interrupt_held():
            results = pool(delayed(_work)(task, packed, item) for item in items)
        yield from results


def side_by_side(workers: int | None, seconds: float) -> Caller:
    """For calls that take about `seconds` together: on several cores if that pays, and this process can be copied."""

    def call_all(calls: Sequence[Callable[[], T]]) -> list[T]:
        if seconds >= _WORTH_FORKING and can_fork():
            return list(forked(lambda _, call: call(), None, calls, workers or _cores()))
        return call_in_turn(calls)

    return call_all


class _Cluster:
    def __init__(self, client: Any) -> None:
        self._client = client

    def __call__(self, task: Callable[[Any, Any], T], shared: Any, items: Sequence[Any]) -> Iterator[T]:
        if len(items) == 1:
            yield task(shared, items[0])
            return
        packed = self._client.scatter(pickle.dumps(shared), hash=False)
        futures = [self._client.submit(_work, task, packed, item, pure=False) for item in items]
        try:
            yield from (future.result() for future in futures)
        finally:
            self._client.cancel(futures)


@contextmanager
def mapper(workers: int | None = None, scheduler: str | None = None) -> Iterator[Mapper]:
    """Up to `workers` processes (by default one for each core), or the Dask cluster at `scheduler`."""
    if workers is not None and not 1 <= workers <= 1024:
        raise bad_input(f"{workers} is not a number of workers.", "Give 1 to 1024.", "--workers")
    if scheduler is None:
        yield _Cores(workers)
        return
    try:
        from distributed import Client
    except ImportError:
        raise bad_input("Dask is not installed.", "Install lifebounds with its `dask` extra.", "--scheduler") from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        mend = "Check the address, as in tcp://HOST:8786, and that the scheduler runs."
        raise bad_input(f"No Dask scheduler answers at {scheduler} ({error}).", mend, "--scheduler") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
        except TimeoutError:
            raise bad_input(f"The cluster at {scheduler} has no workers.", "Start some.", "--scheduler") from None
        yield _Cluster(client)
