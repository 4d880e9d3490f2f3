"""A kill spares what the system has cached, so only the system calls show that an update is on disk in time."""

import re
import shutil
import subprocess

import pytest
from harness import PATIENCE, PETS, eventually

SYNCS = "fsync,fdatasync"


@pytest.fixture
def traced(serve, journal, tmp_path):
    """Starts a server under strace, which writes to the file `calls`."""
    strace = ["strace", "--daemonize", "--follow-forks", "--decode-fds=path", f"--output={tmp_path / 'calls'}"]
    if not shutil.which("strace") or subprocess.run(["strace", "true"], capture_output=True).returncode:
        pytest.skip("this machine cannot run strace")
    return lambda *options: serve(PETS, "--journal", journal, prefix=[*strace, *options])


def test_each_update_is_synced_after_its_last_write_and_before_its_answer(traced, journal, tmp_path):
    server, calls = traced(f"--trace={SYNCS},write,writev,pwrite64,sendto,sendmsg"), tmp_path / "calls"
    for number in range(3):
        server.change(f"INSERT DATA {{ :c{number} a :Cat }}")
    eventually(lambda: calls.read_text().count("HTTP/1.1 200") == 3, "the calls are written")
    file, folder = (re.escape(str(path.resolve())) for path in (journal, tmp_path))
    letters = {
        "w": rf"write\w*\(\d+<{file}>",
        "s": rf"sync\(\d+<{file}>",
        "f": rf"sync\(\d+<{folder}>",
        "a": "HTTP/1.1 200",
    }
    lines = calls.read_text().splitlines()
    order = "".join(letter for line in lines for letter, call in letters.items() if re.search(call, line))
    assert re.fullmatch("w+sf([ws]*wsa){3}", order)


def test_a_sync_that_fails_stops_the_server(traced, serve, journal):
    server = traced(f"--trace={SYNCS}", "--inject=fdatasync:error=EIO")
    assert server.update("INSERT DATA { :kit a :Cat }").error[0] == 500
    assert server.process.wait(PATIENCE) == 2
    assert journal.name in server.stderr
    assert serve(PETS, "--journal", journal).members("Cat") in (["tom"], ["kit", "tom"])
