"""Large answers."""

from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from . import _native

if TYPE_CHECKING:
    import pandas
    import polars

Row = TypeVar("Row", bound=tuple[Any, ...], covariant=True)

_SHOWN = 20


class Table(Generic[Row]):
    """Rows that stay in compact columns until they are asked for.

    Iterating gives tuples. `polars.DataFrame(table)` and `pyarrow.table(table)` take the columns through Arrow, as
    strings: a literal is its lexical form there, and an unbound variable is null.
    """

    __slots__ = ("_native",)

    def __init__(self, native: _native.Table) -> None:
        self._native = native

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return self._native.names()

    def column(self, name: str) -> list[Any]:
        """The entries of one column.

        Raises:
            KeyError: if there is no such column.
        """
        if name not in self.columns:
            raise KeyError(name)
        return self._native.column(self.columns.index(name))

    def to_pandas(self) -> "pandas.DataFrame":
        """The columns as a pandas DataFrame. This needs pyarrow."""
        import pyarrow

        frame: pandas.DataFrame = pyarrow.table(self).to_pandas()
        return frame

    def to_polars(self) -> "polars.DataFrame":
        """The columns as a Polars DataFrame."""
        import polars

        return polars.DataFrame(self)

    def __len__(self) -> int:
        return self._native.count()

    def __iter__(self) -> Iterator[Row]:
        columns = [self._native.column(place) for place in range(len(self.columns))]
        rows: Iterator[Any] = zip(*columns, strict=True) if columns else iter([()] * len(self))
        return rows

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        """The columns as one struct array, by the Arrow PyCapsule interface."""
        return self._native.arrow()

    def __repr__(self) -> str:
        return f"<abox.Table of {len(self):,} rows: {', '.join(self.columns)}>"

    def _repr_html_(self) -> str:
        columns = [self._native.column(place, _SHOWN) for place in range(len(self.columns))]
        rows = [self.columns, *zip(*columns, strict=True)]
        cells = ("".join(f"<td>{escape(getattr(it, 'lexical', it) or '')}</td>" for it in row) for row in rows)
        return f"<table><caption>{len(self):,} rows</caption><tr>{'</tr><tr>'.join(cells)}</tr></table>"
