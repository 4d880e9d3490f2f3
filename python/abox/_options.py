"""How documents are read, and how they are reasoned with."""

import os
from collections.abc import Callable, Sequence
from typing import TypedDict

from . import _native
from ._answers import EngineInfo
from ._engine import Engine, TBox


class Options(TypedDict, total=False):
    """The keywords of `load` and `Schema`. Each means what the command's flag does."""

    syntax: str | None
    """The syntax of the documents, such as `turtle`. By default their content tells."""
    catalog: str | os.PathLike[str] | None
    """An XML catalog that maps imports to files."""
    ignore_imports: bool
    """Read just the documents that are given."""
    ignore_missing_imports: bool
    """Go on without the imports that are not found. Answers may then be missing."""
    ignore_unsupported: bool
    """Go on without the axioms that cannot be decided. Answers may then be missing."""
    unique_names: bool
    """Assume that different names denote different individuals."""
    journal: str | os.PathLike[str] | None
    """Read the updates that `abox serve` has kept in this file too."""
    engine: str | Callable[[TBox], Engine]
    """The name of one of the `engines`, or what makes an engine of your own."""
    without: Sequence[str]
    """Optimisations to switch off. No answer depends on them."""
    threads: int | None
    """How many threads one call uses. By default there is one for each core."""
    timeout: float | None
    """The seconds after which loading, and each later call, raises `LimitError`."""
    max_memory: int | None
    """The same for the bytes that the whole process holds."""


def native_options(options: Options) -> _native.Options:
    """Fails on a keyword or a value that is not known."""
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        raise TypeError(f"unknown option {unknown[0]!r}; the options are {', '.join(Options.__annotations__)}")
    return _native.Options(**options)


def engines() -> list[EngineInfo]:
    """The engines that have a name, what each decides, and whether it can run here."""
    return [EngineInfo(*row) for row in _native.engines()]
