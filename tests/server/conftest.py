"""The servers that the tests share or start."""

import os
from contextlib import ExitStack

import pytest
from harness import PETS, Server

# The clients go straight to the server, and no token comes from outside.
os.environ["no_proxy"] = "*"
os.environ.pop("ABOX_TOKEN", None)


@pytest.fixture(scope="session")
def pets():
    """A server without a journal."""
    with Server(PETS) as server:
        yield server


@pytest.fixture
def serve():
    """Starts servers, which end with the test."""
    with ExitStack() as stack:
        yield lambda *words, **options: stack.enter_context(Server(*words, **options))


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "changes.rdfp"


@pytest.fixture
def live(serve, journal):
    """A server that takes updates."""
    return serve(PETS, "--journal", journal)
