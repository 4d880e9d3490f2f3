"""Owlready2's `sync_reasoner` and `sync_reasoner_pellet`, with no Java.

    from owlready2 import *
    from abox.owlready2 import sync_reasoner

The world goes to the reasoner as N-Triples (`_export`), the answers come back as Owlready's ids (`_inferences`), and
they are written to the quadstore (`_store`) and to the Python objects that are loaded (`_objects`).
"""

import sys
import tempfile
import time
from typing import Any

import owlready2

from .. import _native
from .._errors import Error
from . import _export, _inferences, _objects, _store

__all__ = ["sync_reasoner", "sync_reasoner_hermit", "sync_reasoner_pellet"]

_DEFAULT_TARGET = "http://inferrences/"


def sync_reasoner(
    x: Any = None,
    infer_property_values: bool = False,
    debug: int = 1,
    keep_tmp_file: bool = False,
    ignore_unsupported_datatypes: bool = False,
) -> None:
    """Classifies the classes, properties and individuals of a world, and updates its triples and its Python objects.

    The new triples go to the ontology of the enclosing `with`, else to `x` if that is an ontology, and else to
    `http://inferrences/`.

    Args:
        x: a world, an ontology for all of its world, a list for just those ontologies, or None for the default world.
        infer_property_values: add the entailed values of object properties too.
        debug: 1 reports the time and the changed objects on standard error, and 2 also explains an inconsistency.
        keep_tmp_file: leave what the reasoner read in a temporary file, and name that on standard error.
        ignore_unsupported_datatypes: go on, with a warning, without any axiom that cannot be decided.

    Raises:
        OwlReadyInconsistentOntologyError: if there is no model. Nothing is inferred then.
        OwlReadyJavaError: if the reasoner refuses the input. Its `__cause__` is the `abox.Error`.
    """
    wanted = _inferences.Wanted(pellet=False, edges=infer_property_values, values=False)
    _sync(x, wanted, debug, keep_tmp_file, ignore_unsupported_datatypes)


sync_reasoner_hermit = sync_reasoner


def sync_reasoner_pellet(
    x: Any = None,
    infer_property_values: bool = False,
    infer_data_property_values: bool = False,
    debug: int = 1,
    keep_tmp_file: bool = False,
) -> None:
    """As `sync_reasoner`, but it can add the entailed values of data properties, and does not classify properties."""
    wanted = _inferences.Wanted(pellet=True, edges=infer_property_values, values=infer_data_property_values)
    _sync(x, wanted, debug, keep_tmp_file, False)


def _world(x: Any) -> Any:
    if x is None:
        return owlready2.default_world
    if isinstance(x, owlready2.World):
        return x
    ontologies = x if isinstance(x, list) else [x]
    if not all(isinstance(ontology, owlready2.Ontology) for ontology in ontologies):
        raise TypeError("expected a world, an ontology or a list of ontologies")
    if len({id(ontology.world) for ontology in ontologies}) != 1:
        raise ValueError("expected one or more ontologies of one world")
    return ontologies[0].world


def _target(x: Any, world: Any) -> Any:
    entered = owlready2.namespace.CURRENT_NAMESPACES.get()
    if entered and entered[-1].ontology.world is world:
        return entered[-1].ontology
    return x if isinstance(x, owlready2.Ontology) else world.get_ontology(_DEFAULT_TARGET)


def _inconsistency(kb: _native.KnowledgeBase, debug: int) -> str:
    if debug < 2:
        return "the ontology is inconsistent; debug=2 says why"
    axioms = (axiom.manchester for reason in kb.explain(None, None, 1) for axiom in reason)
    return "\n  ".join(["the ontology is inconsistent, because of:", *axioms])


def _sync(x: Any, wanted: _inferences.Wanted, debug: int, keep_tmp_file: bool, ignore_unsupported: bool) -> None:
    start = time.perf_counter()
    world = _world(x)
    target = _target(x, world)
    triples = _export.ntriples(world, x if isinstance(x, list) else None)
    if keep_tmp_file:
        with tempfile.NamedTemporaryFile("wb", suffix=".nt", delete=False) as file:
            file.write(triples.encode())
        print(f"* abox * The triples are kept in {file.name}", file=sys.stderr)
    try:
        options = _native.Options(ignore_imports=True, ignore_unsupported=bool(ignore_unsupported))
        kb = _native.KnowledgeBase([("world", triples, True)], options)
        del triples
        if not kb.is_consistent():
            raise owlready2.OwlReadyInconsistentOntologyError(_inconsistency(kb, debug))
        inferences = _inferences.infer(kb, world, wanted)
    except Error as error:
        raise owlready2.OwlReadyJavaError(f"abox has no answer: {error}") from error
    with world:
        added = _store.write(world, target, inferences)
        _objects.update(world, inferences, added, debug)
    if debug:
        print(f"* abox * Reasoning took {time.perf_counter() - start:.3f} seconds", file=sys.stderr)
