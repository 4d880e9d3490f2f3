"""One ABox that is too large for any worker."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from distributed import Client

from .._errors import InconsistentError, LimitError
from .._options import Options
from .._sources import Source
from . import _folder
from ._cluster import File, Recipe, connected, gathered, listed, workers
from ._cut import Job, cut, groups_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Dask pauses a worker at 80% of its memory. With less room than it takes to read a group, it would never go on.
_USABLE, _LEAST_ROOM = 0.75, 32 << 20
_BYTES_AN_ASSERTION = 200
_MOST_CAPACITY = 50_000_000


@dataclass(frozen=True)
class Report:
    """How an ABox was cut. A size counts assertions and individuals."""

    size: int
    largest_part: int
    """The most that had to stay together."""
    files: list[Path]
    """The rows. No individual has rows in two of them."""


def _capacity(client: Any) -> int:
    """How large a bin may be, on the worker with the least memory for each of its tasks."""
    capacities = [_MOST_CAPACITY]
    for worker in (worker for worker in workers(client) if worker["memory_limit"]):
        limit, idle = worker["memory_limit"], worker["metrics"]["memory"] - worker["metrics"]["managed_bytes"]
        room = (limit * _USABLE - idle) / worker["nthreads"]
        if room < _LEAST_ROOM:
            raise LimitError(f"a worker holds {idle >> 20} of its {limit >> 20} MiB while idle; give it more memory")
        capacities.append(int(room / _BYTES_AN_ASSERTION))
    return min(capacities)


def _reason(job: Job, direct: bool, file: Path | None, pieces: list[bytes]) -> bool:
    reason = partial(job.divider().reason, pieces, direct)
    return reason(None) if file is None else _folder.write(file, reason)


def _answer(
    job: Job, files: Iterable[File], direct: bool, out: File | None, part_size: int | None, client: Client | None
) -> Report | None:
    """Nothing if the knowledge base is inconsistent."""
    if part_size is not None and part_size < 1:
        raise ValueError("part_size must be positive")
    if job.recipe.options.get("journal"):
        raise ValueError("a journal goes with all its files, which no worker reads")
    groups, folder = list(groups_of(listed(files), job.recipe)), None if out is None else Path(out).absolute()
    # A mistake in the schema or the question is reported before any time goes into the data.
    job.divider()
    if folder:
        _folder.require_own(folder)
    with connected(client) as cluster:
        found = cut(cluster, job, groups, part_size or _capacity(cluster))
        if folder:
            _folder.clear(folder)
        rows = [folder and _folder.rows_file(folder, number) for number in range(len(found.bins))]
        tasks = [cluster.submit(partial(_reason, job, direct, file), found.bins.pop(), pure=False) for file in rows]
        # A clash counts only if no other task finds that a file was misread, or cannot be decided.
        if not all(gathered(cluster, tasks)):
            if folder:
                _folder.clear(folder)
            return None
    if folder:
        _folder.complete(folder, len(rows))
    return Report(found.size, found.largest_part, [file for file in rows if file])


def _required(report: Report | None) -> Report:
    if report is None:
        raise InconsistentError("the knowledge base is inconsistent")
    return report


def check(
    schema: Source | Iterable[Source],
    files: Iterable[File],
    *,
    part_size: int | None = None,
    client: Client | None = None,
    **options: "Unpack[Options]",
) -> bool:
    """Whether the schema is consistent with all the files together. These may have nothing but assertions.

    `part_size` is the most assertions and individuals that one task takes. By default the workers' memory decides.

    Raises:
        LimitError: before any reasoning, if more than that must stay together. It names the axioms that are why.
    """
    return _answer(Job(Recipe.of(schema, options), None), files, False, None, part_size, client) is not None


def realize(
    schema: Source | Iterable[Source],
    files: Iterable[File],
    out: File,
    *,
    direct: bool = False,
    part_size: int | None = None,
    client: Client | None = None,
    **options: "Unpack[Options]",
) -> Report:
    """Writes the rows of `abox realize` to `out/part-*.tsv`, and then `out/_SUCCESS`. An earlier answer is replaced.

    Raises:
        InconsistentError: if there is no model. The folder then has no rows.
        LimitError: as `check`.
    """
    return _required(_answer(Job(Recipe.of(schema, options), None), files, direct, out, part_size, client))


def instances(
    schema: Source | Iterable[Source],
    files: Iterable[File],
    cls: str,
    out: File,
    *,
    part_size: int | None = None,
    client: Client | None = None,
    **options: "Unpack[Options]",
) -> Report:
    """Writes the rows of `abox instances`, as `realize` does. The classes and properties must be in the schema."""
    return _required(_answer(Job(Recipe.of(schema, options), cls), files, False, out, part_size, client))
