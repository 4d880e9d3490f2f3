"""Cuts one ABox into bins, on the cluster. The client sees only sizes, and what the schema is like.

The files are read in *groups*. A *clump* is what one group ties together, a *part* is the clumps that share names or
values of keys, and a *bin* is the whole parts that one task reasons with. Names and clumps are spread over *shards*.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from .. import _native
from .._errors import LimitError, ReadError
from .._options import native_options
from .._sources import document
from ._cluster import File, Recipe, gathered, workers

# Small files are read together, up to this many bytes.
_GROUP_BYTES = 1 << 22
# The names of so many groups take about as much memory as one group does while it is read.
_GROUPS_A_SHARD = 16
_MOST_CAUSES = 12


@dataclass(frozen=True)
class Job:
    """A schema and a question. Its methods run on the workers."""

    recipe: Recipe
    cls: str | None

    def divider(self) -> _native.Divider:
        sources, options = self.recipe.sources, self.recipe.options
        return self.recipe.kept(
            lambda: _native.Divider(list(map(document, sources)), self.cls, native_options(options))
        )

    def survey(self, files: list[Path], group: int, findings: bytes, shards: int) -> Any:
        return self.divider().survey(files, group, findings, shards)

    def pieces(self, files: list[Path], group: int, findings: bytes, shards: list[int], routes: list[bytes]) -> Any:
        return self.divider().pieces(files, group, findings, list(zip(shards, routes, strict=True)))


@dataclass(frozen=True)
class Cut:
    bins: list[list[Any]]
    """The futures of the pieces of each."""
    size: int
    largest_part: int


def groups_of(files: Iterable[File], recipe: Recipe) -> Iterator[list[Path]]:
    """The first has no file. It stands for the assertions of the schema."""
    yield []
    group: list[Path] = []
    room = _GROUP_BYTES
    # One process reads a file once however often it is named, which matters for its blank nodes.
    schema = {source.resolve() for source in recipe.sources if isinstance(source, Path)}
    for path in dict.fromkeys(Path(file).resolve() for file in files):
        if path in schema:
            continue
        if not path.is_file():
            error = ReadError(f"{path}: no such file; for a folder, list the files in it")
            error.file = str(path)
            raise error
        size = path.stat().st_size
        if group and size > room:
            yield group
            group, room = [], _GROUP_BYTES
        group.append(path)
        room -= size
    if group:
        yield group


def _at(path: tuple[Any, ...], whole: Any) -> Any:
    for step in path:
        whole = whole[step]
    return whole


def _outline(packing: Any) -> tuple[list[int], int, dict[int, list[int]]]:
    sizes, largest, routes = packing
    return sizes, largest, {group: bins for group, (_, bins) in routes.items()}


class _Cutter:
    def __init__(self, client: Any, job: Job, groups: list[list[Path]]) -> None:
        self.client, self.job, self.groups = client, job, groups
        self.shards = max(2, sum(it["nthreads"] for it in workers(client)), len(groups) // _GROUPS_A_SHARD)

    def run(self, function: Any, *arguments: Any) -> Any:
        return self.client.submit(function, *arguments, pure=False)

    def pick(self, future: Any, *path: Any) -> Any:
        """A share of a result, so that just this is sent to whoever needs it."""
        return self.run(partial(_at, path), future)

    def shuffle(self, senders: list[Any], *path: int) -> list[list[Any]]:
        return [[self.pick(sender, *path, shard) for sender in senders] for shard in range(self.shards)]

    def survey(self, findings: bytes) -> list[Any]:
        tasks = enumerate(self.groups)
        return [self.run(partial(self.job.survey, files, group, findings, self.shards)) for group, files in tasks]

    def stars(self, nodes: list[list[Any]]) -> list[list[Any]]:
        """The links from each clump to the least one of its part, by shard."""
        links = self.shuffle([self.run(_native.meet, share, self.shards) for share in nodes])
        while True:
            rounds = [self.run(_native.contract, share, self.shards) for share in links]
            if all(gathered(self.client, [self.pick(each, 1) for each in rounds])):
                return links
            links = self.shuffle(rounds, 0)

    def cut(self, capacity: int) -> Cut:
        divider = self.job.divider()
        findings, _ = divider.merge([])
        surveys = self.survey(findings)
        found = gathered(self.client, [self.pick(survey, slice(2)) for survey in surveys])
        # An assertion such as `a: r only C` in one file keeps the edges of r in all others.
        findings, is_cut_alike = divider.merge([each[0] for each in found])
        if not is_cut_alike:
            surveys = self.survey(findings)
        nodes, weights = self.shuffle(surveys, 2), self.shuffle(surveys, 3)
        del surveys
        resolved = [self.run(_native.resolve, *it, self.shards) for it in zip(self.stars(nodes), weights, strict=True)]
        packings = [self.run(_native.pack, share, capacity) for share in self.shuffle(resolved)]
        del nodes, weights, resolved
        outlines = gathered(self.client, [self.run(_outline, packing) for packing in packings])

        size, largest = sum(sum(outline[0]) for outline in outlines), max(outline[1] for outline in outlines)
        if largest > capacity:
            causes = divider.causes(findings, sorted({name for each in found for name in each[1]}))
            more = [f"and {len(causes) - _MOST_CAUSES} more"] if len(causes) > _MOST_CAUSES else []
            lines = [
                f"one part has {largest:,} of the {size:,} assertions and individuals, and a worker holds {capacity:,};"
                " give the workers more memory, or raise part_size",
                *(causes[:_MOST_CAUSES] or ["it is tied together by equalities, or by assertions that name others"]),
                *more,
            ]
            raise LimitError("\n  ".join(lines))
        return Cut(self.route(findings, packings, [outline[2] for outline in outlines]), size, largest)

    def route(self, findings: bytes, packings: list[Any], targets: list[dict[int, list[int]]]) -> list[list[Any]]:
        """Reads each group again, and sends its assertions to their bins."""
        bins: dict[tuple[int, int], list[Any]] = {}
        for group, files in enumerate(self.groups):
            shards = [shard for shard in range(self.shards) if group in targets[shard]]
            routes = [self.pick(packings[shard], 2, group, 0) for shard in shards]
            pieces = self.run(partial(self.job.pieces, files, group, findings, shards), routes)
            for key in [(shard, number) for shard in shards for number in targets[shard][group]]:
                bins.setdefault(key, []).append(self.pick(pieces, key))
        return [bins[key] for key in sorted(bins)]


def cut(client: Any, job: Job, groups: list[list[Path]], capacity: int) -> Cut:
    """Fails before any reasoning if a part is larger than the capacity. Without data there is one empty bin."""
    found = _Cutter(client, job, groups).cut(capacity)
    return Cut(found.bins or [[]], found.size, found.largest_part)
