"""Reasoning on a Dask cluster: very many ABoxes against one schema, or one ABox that is too large for any worker.

Every worker needs this version of abox, and must see the files under the same paths. Without a `client`, each call
starts a local cluster. The further keywords are those of `abox.load`, and `timeout` counts for each file or bin.
"""

from ._each import check_each, instances_each, realize_each
from ._whole import Report, check, instances, realize

__all__ = ["Report", "check", "check_each", "instances", "instances_each", "realize", "realize_each"]
