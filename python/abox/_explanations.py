"""The answers to "why?" and "why not?". In a notebook they show as their axioms beside a picture."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from . import _native
from ._native import Axiom as Axiom

# The picture's sizes are those of this font. Its colours follow the notebook's text.
_STYLE = """<style>
.abox { display: flex; flex-wrap: wrap; gap: 1em 2em; align-items: flex-start; margin-bottom: 1em }
.abox td { text-align: left } .abox td + td { opacity: .6 }
.abox figure { margin: 0 } .abox .definitions { position: absolute; width: 0; height: 0 }
.abox svg { font: 12px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; text-anchor: middle }
.abox text, .abox marker { fill: currentColor } .abox .name { font-weight: bold }
.abox rect { fill: #6d92d826; stroke: #6d92d8 }
.abox figure path { fill: none; stroke: #8a94a3; stroke-width: 1.4 }
.abox path.asserted { marker-end: url(#asserted) } .abox path.identity { stroke-dasharray: 2 3 }
.abox path.denied { marker-end: url(#denied); stroke: #d9534f; stroke-dasharray: 5 3 }
</style>"""


def _place(axiom: Axiom) -> str:
    return f"{axiom.file}:{axiom.line}" if axiom.file else ""


def _html(heading: str, listed: Iterable[Axiom], certain: Sequence[Axiom], possible: Sequence[Axiom]) -> str:
    rows = (f"<tr><td><code>{escape(it.manchester)}</code></td><td>{escape(_place(it))}</td></tr>" for it in listed)
    table = f"<table><caption>{heading}</caption>{''.join(rows)}</table>"
    return f'{_STYLE}<div class="abox">{table}{_native.picture(certain, possible)}</div>'


@dataclass(frozen=True)
class Explanation:
    """Axioms from which a conclusion follows, and of which none can go."""

    axioms: list[Axiom]
    """From the assertions to the clash. `KnowledgeBase.retract` takes each of them."""

    def __str__(self) -> str:
        return "\n".join(f"{it.manchester}  ({_place(it)})" if it.file else it.manchester for it in self.axioms)

    def _repr_html_(self) -> str:
        return _html("because" if self.axioms else "by logic alone", self.axioms, self.axioms, [])


class Explanations(list[Explanation]):
    """The explanations of one conclusion. There is none if it does not hold."""

    def __str__(self) -> str:
        return "\n\n".join(map(str, self)) if self else "nothing to explain"

    def _repr_html_(self) -> str:
        return "".join(each._repr_html_() for each in self) or "nothing to explain"


@dataclass(frozen=True)
class Counterexample:
    """The part of a model that puts an individual outside a class."""

    assertions: list[Axiom]
    """These can be added without contradiction, and then the individual is not in the class."""
    context: list[Axiom]
    """The entailed edges that lead from the individual to the others in the assertions."""
    is_certain: bool
    """The individual is outside the class in every model, so the assertions add nothing."""
    unique_names_help: bool
    """It would be an instance with `unique_names`."""
    closed_world_helps: bool
    """It is an instance with `closed_world`."""

    def __str__(self) -> str:
        return "\n".join(axiom.manchester for axiom in self.assertions)

    def _repr_html_(self) -> str:
        heading = "it is certain that" if self.is_certain else "nothing rules out that"
        return _html(heading, self.assertions, self.context, self.assertions)


@dataclass(frozen=True)
class Incoherence:
    """The named classes that are empty in every model."""

    roots: dict[str, Explanation]
    """Those with a fault of their own, each with that fault."""
    derived: list[str]
    """Those that are satisfiable once the roots are mended."""
