"""What both kinds of work need of a cluster."""

import os
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, TypeAlias, TypeVar
from uuid import uuid4

from distributed import Client, LocalCluster

from .._errors import LimitError
from .._options import Options, native_options
from .._sources import Source, Text, document

File: TypeAlias = str | os.PathLike[str]
T = TypeVar("T")

_LOOK_SECONDS, _MOST_STALLS = 3, 5
_MOST_KEPT = 4
_kept: OrderedDict[str, Any] = OrderedDict()
_lock = threading.Lock()


@contextmanager
def connected(client: Client | None) -> Iterator[Any]:
    """The client, or that of a local cluster which ends with the block."""
    if client is not None:
        yield client
        return
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    cluster = LocalCluster(threads_per_worker=1, **loopback)  # type: ignore[no-untyped-call]
    with cluster, Client(cluster, set_as_default=False) as own:  # type: ignore[no-untyped-call]
        yield own


def workers(client: Any) -> list[dict[str, Any]]:
    """What the scheduler knows of each worker. It waits for the first."""
    if not client.nthreads():
        client.wait_for_workers(1)
    return list(client.scheduler_info(n_workers=-1)["workers"].values())


class Settling:
    """Futures as they end. It fails where Dask would wait for ever, on a worker that is short of memory."""

    def __init__(self, client: Any, futures: Iterable[Any] = ()) -> None:
        self.client, self.pending = client, 0
        self.ended: SimpleQueue[Any] = SimpleQueue()
        for future in futures:
            self.add(future)

    def add(self, future: Any) -> None:
        """It may be called between two steps of the iteration."""
        self.pending += 1
        future.add_done_callback(self.ended.put)

    def __iter__(self) -> Iterator[Any]:
        while self.pending:
            self.pending -= 1
            yield self._next()

    def _next(self) -> Any:
        stalls = 0
        while stalls < _MOST_STALLS:
            with suppress(Empty):
                return self.ended.get(timeout=_LOOK_SECONDS)
            now = workers(self.client)
            is_idle = not any(worker["metrics"]["task_counts"].get("executing") for worker in now)
            stalls = stalls + 1 if is_idle and any(worker["status"] == "paused" for worker in now) else 0
        raise LimitError("a worker is paused for lack of memory, and does not go on; give the workers more")


def gathered(client: Any, futures: list[Any]) -> list[Any]:
    """The results, in order. The first error comes at once."""
    for future in Settling(client, futures):
        if future.status == "error":
            future.result()
    results: list[Any] = client.gather(futures)
    return results


def listed(files: Iterable[T]) -> list[T]:
    """Fails on one path, whose letters would otherwise be taken for files."""
    if isinstance(files, str | os.PathLike):
        raise TypeError("expected a list of files, not one")
    return list(files)


@dataclass(frozen=True)
class Recipe:
    """A schema and its options, as they are sent. Each worker makes something of it once, and keeps that."""

    sources: list[Path | Text]
    options: Options
    key: str = field(default_factory=lambda: uuid4().hex)

    @staticmethod
    def of(schema: Source | Iterable[Source], options: Options) -> "Recipe":
        native_options(options)
        is_one = isinstance(schema, str | bytes | os.PathLike | Text) or hasattr(schema, "triples")
        sources: Any = [schema] if is_one else schema
        found = map(document, sources)
        sent = [it.absolute() if isinstance(it, Path) else Text(it[1], it[0]) for it in found]
        # The cluster has a task for each core.
        return Recipe(sent, {"threads": 1, **options})

    def kept(self, make: Callable[[], T]) -> T:
        with _lock:
            if self.key not in _kept:
                _kept[self.key] = make()
            _kept.move_to_end(self.key)
            while len(_kept) > _MOST_KEPT:
                _kept.popitem(last=False)
            made: T = _kept[self.key]
            return made
