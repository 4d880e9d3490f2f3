"""Very many ABoxes against one schema."""

import logging
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeVar

from distributed import Client, KilledWorker

from .._errors import Error, LimitError
from .._options import Options
from .._schema import Schema
from .._sources import Source
from ._cluster import File, Recipe, Settling, connected, listed, workers

if TYPE_CHECKING:
    from typing_extensions import Unpack

F = TypeVar("F", bound=File)
T = TypeVar("T")

# A task costs the scheduler about as much as a small file costs a worker.
_MOST_IN_A_TASK = 256


def _ask_each(recipe: Recipe, ask: Callable[[Schema, Path], T], files: list[Path]) -> list[T | Error]:
    schema = recipe.kept(lambda: Schema(*recipe.sources, **recipe.options))

    def outcome(file: Path) -> T | Error:
        try:
            return ask(schema, file)
        except Error as error:
            return error

    return [outcome(file) for file in files]


def _each(
    recipe: Recipe, ask: Callable[[Schema, Path], T], given: Iterable[F], client: Client | None
) -> dict[F, T | Error]:
    files = list(dict.fromkeys(listed(given)))
    found: dict[F, T | Error] = {}
    with connected(client) as cluster:
        running, batches = Settling(cluster), {}

        def submit(batch: list[F]) -> None:
            paths = [Path(file).absolute() for file in batch]
            future = cluster.submit(partial(_ask_each, recipe, ask, paths), pure=False)
            batches[future] = batch
            running.add(future)

        size = min(_MOST_IN_A_TASK, 1 + len(files) // (8 * sum(worker["nthreads"] for worker in workers(cluster))))
        for start in range(0, len(files), size):
            submit(files[start : start + size])
        for future in running:
            batch = batches.pop(future)
            try:
                found.update(zip(batch, future.result(), strict=True))
            except KilledWorker:
                if len(batch) == 1:
                    found[batch[0]] = LimitError(f"{batch[0]}: each worker that tried it died, perhaps out of memory")
                else:
                    for file in batch:
                        submit([file])
    for file in files:
        if isinstance(found[file], Error):
            logging.getLogger("abox").warning("no answer for %s: %s", file, found[file])
    return {file: found[file] for file in files}


def _realize(direct: bool, schema: Schema, file: Path) -> list[tuple[str, str]]:
    return list(schema.load(file).realize(direct=direct))


def _instances(cls: str, schema: Schema, file: Path) -> list[str]:
    return schema.load(file).instances(cls)


def check_each(
    schema: Source | Iterable[Source], files: Iterable[F], *, client: Client | None = None, **options: "Unpack[Options]"
) -> dict[F, Literal["consistent", "inconsistent", "error"]]:
    """Checks each file with the schema, on its own. A bad or slow file is logged, and stops no other."""
    found = _each(Recipe.of(schema, options), Schema.check, files, client)
    return {
        file: "error" if isinstance(it, Error) else "consistent" if it else "inconsistent" for file, it in found.items()
    }


def realize_each(
    schema: Source | Iterable[Source],
    files: Iterable[F],
    *,
    direct: bool = False,
    client: Client | None = None,
    **options: "Unpack[Options]",
) -> dict[F, list[tuple[str, str]] | Error]:
    """The rows of `KnowledgeBase.realize` for each file with the schema, or why there are none."""
    return _each(Recipe.of(schema, options), partial(_realize, direct), files, client)


def instances_each(
    schema: Source | Iterable[Source],
    files: Iterable[F],
    cls: str,
    *,
    client: Client | None = None,
    **options: "Unpack[Options]",
) -> dict[F, list[str] | Error]:
    """The instances of a class in each file with the schema, or why there is no answer."""
    return _each(Recipe.of(schema, options), partial(_instances, cls), files, client)
