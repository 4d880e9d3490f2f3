"""The documents of a knowledge base."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from ._errors import ReadError
from ._ntriples import to_ntriples


@dataclass(frozen=True)
class Text:
    """A document in memory, in any syntax. Bytes may be compressed, or in another encoding."""

    content: str | bytes
    name: str = "text"
    """What messages and explanations call it."""


class Graph(Protocol):
    """An rdflib graph or dataset."""

    def triples(self, triple: Any) -> Iterable[Any]: ...


Source: TypeAlias = str | os.PathLike[str] | bytes | Text | Graph
"""A path, a document, or an rdflib graph. A `str` is a document if it has a line break or looks like one."""

Document: TypeAlias = Path | tuple[str, bytes] | tuple[str, str, bool]
"""A path, or a name and the content. The switch says that this is N-Triples, whatever the options say."""


def _is_document(text: str) -> bool:
    looks_like_one = text.rstrip().endswith((".", ")", ">", "]", "}")) and any(mark in text for mark in "<({:")
    return "\n" in text or not text or ((looks_like_one or ": " in text) and not os.path.exists(text))


def document(source: Source) -> Document:
    """What the module reads."""
    if isinstance(source, bytes) or (isinstance(source, str) and _is_document(source)):
        source = Text(source)
    if isinstance(source, str | os.PathLike):
        return Path(source)
    if isinstance(source, Text):
        name, content = source.name, source.content
        return (name, content, False) if isinstance(content, str) else (name, content)
    if hasattr(source, "triples"):
        return "graph", to_ntriples(source), True
    raise TypeError(f"expected a path, a text or an rdflib graph, not {type(source).__name__}")


def text(source: Source) -> tuple[str, str]:
    """The name and the content of a document in UTF-8. Here a `str` is never a path."""
    found = document(Text(source) if isinstance(source, str) else source)
    name = str(found) if isinstance(found, Path) else found[0]
    try:
        content = found.read_bytes() if isinstance(found, Path) else found[1]
        return name, content if isinstance(content, str) else content.decode("utf-8-sig")
    except (OSError, UnicodeDecodeError) as cause:
        error = ReadError(f"{name}: {cause}")
        error.file = name
        raise error from cause
