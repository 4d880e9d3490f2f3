"""Nothing acknowledged is lost when the server is killed, is told to stop, or runs out of disk."""

import http.client
import itertools
import random
import resource
import shutil
import signal
import subprocess
import threading
from collections import Counter
from pathlib import Path

import pytest
import slow
from harness import PATIENCE, PETS, Reply, Server, queried

STATE = "SELECT ?x ?n { ?x a :Dog ; :age ?n }"
PARTS = "SELECT ?x { { ?x a :Dog } UNION { ?x :age ?n } FILTER(?x NOT IN (:tom, :rex)) }"


def step(rng, number, dogs):
    """An update, and the numbers of the dogs after it, or None if it must be refused."""
    gone = rng.sample(sorted(dogs), len(dogs) // 4)
    deletions = " ".join(f":d{n} a :Dog ; :age {n} ." for n in gone)
    text = f"INSERT DATA {{ :d{number} a :Dog }} ; DELETE DATA {{ {deletions} }}"
    text += f" ; INSERT DATA {{ :d{number} :age {number} }}"
    if rng.random() < 0.25:
        return text + " ; INSERT DATA { :tom a :Dog }", None
    return text, dogs - set(gone) | {number}


def dogs_of(server):
    """The numbers of the dogs, each of which must have both its triples."""
    found = server.select(STATE)
    assert server.select(PARTS) == sorted([(name,) for name, _ in found] * 2)
    return {int(number) for _, number in found}


def stream(server, rng, numbers, dogs, seen):
    """Sends updates until the server has gone. Returns the states in which that may have left the journal."""
    for number in itertools.islice(numbers, 10_000):
        text, after = step(rng, number, dogs)
        try:
            reply = server.update(text)
        except (OSError, http.client.HTTPException):
            return [dogs] if after is None else [dogs, after]
        if reply.status == 503:
            assert reply.error == (503, "stopping")
            return [dogs]
        assert reply.status == (409 if after is None else 200), reply.text
        seen[reply.status] += 1
        dogs = dogs if after is None else after
    raise AssertionError("the server does not end")


@pytest.mark.parametrize(
    ("seed", "sent", "times"),
    [*((seed, signal.SIGKILL, 20) for seed in range(15)), (15, signal.SIGTERM, 10), (16, signal.SIGINT, 5)],
)
def test_a_signal_at_a_random_moment_loses_nothing(journal, seed, sent, times):
    moments, rng, numbers, seen = random.Random(seed), random.Random(-seed), itertools.count(), Counter()
    possible = [set()]
    for _ in range(times):
        with Server(PETS, "--journal", journal) as server:
            dogs = dogs_of(server)
            assert dogs in possible
            # The first update is the slowest, and half the moments lie after it however slow the machine is.
            if moments.random() < 0.5:
                number = next(numbers)
                server.change(f"INSERT DATA {{ :d{number} a :Dog ; :age {number} }}")
                dogs.add(number)
                seen[200] += 1
            timer = threading.Timer(moments.uniform(0, 0.02), server.process.send_signal, [sent])
            timer.start()
            possible = stream(server, rng, numbers, dogs, seen)
            timer.join()
            assert server.process.wait(PATIENCE) == (-sent if sent == signal.SIGKILL else 0), server.stderr
    assert {int(number) for _, number in queried(PETS, "--journal", journal, query=STATE)} in possible
    assert seen[200]


def test_sigterm_cancels_what_does_not_end(live, serve, journal):
    live.change("INSERT DATA { :kit a :Cat }")
    endless = [live.begin("query", slow.COUNT), live.begin("update", slow.UPDATE)]
    live.wait_until_busy()
    live.process.terminate()
    assert [Reply.read(each).error for each in endless] == [(503, "stopping")] * 2
    assert live.process.wait(PATIENCE) == 0
    server = serve(PETS, "--journal", journal)
    assert server.members("Cat") == ["kit", "tom"] and not server.holds(":late :age ?n")


def fill(server):
    """Adds cats until the journal is full, and returns them all."""
    cats = server.members("Cat")
    for _ in range(200):
        name = f"c{len(cats)}"
        reply = server.update(f"INSERT DATA {{ :{name} a :Cat ; :name '{'x' * 300}' }}")
        if reply.status != 200:
            assert reply.error == (507, "journal")
            assert server.members("Cat") == sorted(cats)
            return sorted(cats)
        cats.append(name)
    raise AssertionError("the journal never fills up")


def test_a_limit_on_the_file_refuses_updates_until_it_is_raised(live, serve, journal):
    rng = random.Random(0)
    _, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    for room in [0, 1, *(rng.randrange(2000) for _ in range(8))]:
        resource.prlimit(live.process.pid, resource.RLIMIT_FSIZE, (journal.stat().st_size + room, hard))
        cats = fill(live)
    assert [name for (name,) in queried(PETS, "--journal", journal, query="SELECT ?x { ?x a :Cat }")] == cats
    resource.prlimit(live.process.pid, resource.RLIMIT_FSIZE, (hard, hard))
    live.change("INSERT DATA { :zoe a :Cat }")
    live.close()
    assert serve(PETS, "--journal", journal).members("Cat") == [*cats, "zoe"]


def test_a_full_disk_refuses_updates_until_there_is_room(serve, journal, tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    script = 'mount -t tmpfs -o size=16k tmpfs "$0" && head -c 8192 /dev/zero >"$0/ballast" && exec "$@"'
    prefix = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, disk]
    if not shutil.which("unshare") or subprocess.run([*prefix, "true"], capture_output=True).returncode:
        pytest.skip("this machine gives no private mount namespace")
    server = serve(PETS, "--journal", disk / journal.name, prefix=prefix)
    inside = Path(f"/proc/{server.process.pid}/root{disk}")
    first = fill(server)
    (inside / "ballast").unlink()
    cats = fill(server)
    assert len(cats) > len(first) > 1
    shutil.copy(inside / journal.name, journal)
    assert serve(PETS, "--journal", journal).members("Cat") == cats
