"""Many ABoxes against one schema."""

from typing import TYPE_CHECKING

from . import _native
from ._knowledge_base import KnowledgeBase
from ._options import Options, native_options
from ._sources import Source, document

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Schema:
    """A schema that is compiled once. Its assertions are part of every ABox. Many threads may use it at once."""

    __slots__ = ("_native",)

    def __init__(self, *sources: Source, **options: "Unpack[Options]") -> None:
        """Takes what `load` does."""
        self._native = _native.Schema([document(source) for source in sources], native_options(options))

    def check(self, abox: Source) -> bool:
        """Whether the schema is consistent with this ABox alone."""
        return self._native.check(document(abox))

    def load(self, abox: Source) -> KnowledgeBase:
        """The knowledge base of the schema with this ABox alone."""
        return KnowledgeBase(self._native.load(document(abox)))
