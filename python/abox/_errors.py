"""Why there is no answer."""

from ._explanations import Explanation


class Error(Exception):
    """The base of all errors. The message gives the place and the cause."""

    file: str | None = None
    """The document that could not be read."""
    line: int | None = None
    """The line in that document or in a query, counted from 1."""
    column: int | None = None
    """The column in that line or in a class expression, counted from 1."""


class ReadError(Error, OSError):
    """A file or a journal cannot be read, or an import is not found."""


class ParseError(Error, ValueError):
    """A document, a literal, a class expression or a query is malformed."""


class UnknownNameError(Error, LookupError):
    """A name in a question fits no entity, or several."""


class InconsistentError(Error):
    """The knowledge base has no model, or would have none after a change."""

    explanation: Explanation | None = None
    """Why a change was refused. For a question, `KnowledgeBase.explain` says why."""

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Axioms stay in their process. The message lists them too."""
        return type(self), self.args


class UnsupportedError(Error):
    """An axiom or a question is outside OWL 2 DL, or outside the logic of the chosen engine."""


class EngineError(Error):
    """The engine could not run, or broke down."""


class LimitError(Error):
    """A limit on time, memory or size was reached."""
