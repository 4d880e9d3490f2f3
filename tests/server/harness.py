"""Runs the binary that `ABOX` names, as a command and as a server on the loopback address."""

import http.client
import json
import os
import select
import socket
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit

ROOT = Path(__file__).resolve().parents[2]
ABOX = os.path.abspath(os.environ.get("ABOX", ROOT / "target/debug/abox"))
PETS = Path(__file__).with_name("pets.ttl").resolve()
EX = "http://example.org/"
PREFIXES = f"""PREFIX : <{EX}>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
"""
EVERYTHING = "SELECT ?s ?p ?o { ?s ?p ?o }"
JSON = {"Accept": "application/sparql-results+json, application/json"}
# Seconds after which a test stops waiting for something that never comes.
PATIENCE = 30


def abox(*words, stdin=""):
    """Runs a command to its end."""
    return subprocess.run([ABOX, *map(str, words)], input=stdin, capture_output=True, text=True, timeout=PATIENCE)


def answer(*words, stdin=""):
    """What a command answers in JSON."""
    done = abox(*words, "--format", "json", stdin=stdin)
    assert done.returncode in (0, 1) and done.stdout, done.stderr
    return json.loads(done.stdout)


def rows(results):
    """The rows of SPARQL's JSON results in order, with bare names for the examples' IRIs and `_` for a blank node."""

    def short(term):
        return "_" if term["type"] == "bnode" else term["value"].removeprefix(EX)

    names = results["head"]["vars"]
    return sorted(tuple(short(row[name]) for name in names) for row in results["results"]["bindings"])


def queried(*words, query=EVERYTHING):
    """The rows that `abox query` finds."""
    return rows(answer("query", *words, "--sparql", "-", stdin=PREFIXES + query))


def eventually(holds, what):
    """Waits until something holds."""
    end = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < end, f"gave up waiting until {what}"
        time.sleep(0.005)


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    text: str

    @classmethod
    def read(cls, connection):
        """Takes the response, and closes the connection."""
        try:
            response = connection.getresponse()
            return cls(response.status, response.headers, response.read().decode())
        finally:
            connection.close()

    @property
    def media_type(self):
        return self.headers.get_content_type()

    @property
    def json(self):
        return json.loads(self.text)

    @property
    def ok(self):
        """The JSON of a reply that must be a success."""
        assert self.status == 200, self.text
        return self.json

    @property
    def error(self):
        """The status and the kind of a reply that must be an error."""
        assert self.status >= 400, self.text[:500]
        assert self.json["message"]
        return self.status, self.json["error"]


class Server:
    """A running `abox serve`. `prefix` is a command that sets something up and then becomes the server."""

    def __init__(self, *words, env=None, prefix=()):
        self.log = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            [*map(str, prefix), ABOX, "serve", *map(str, words), "--port", "0"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=self.log,
            env={**os.environ, **(env or {})},
        )
        ready = select.select([self.process.stdout], [], [], PATIENCE)[0]
        self.url = self.process.stdout.readline().decode().strip() if ready else ""
        if not self.url.startswith("http://127.0.0.1:"):
            said = self.stderr
            self.close()
            raise AssertionError(f"the server printed {self.url!r} and not its URL\n{said}")
        self.port = urlsplit(self.url).port
        self.endpoint = self.url + "sparql"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        """Kills the server, which gets no chance to tidy up."""
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
        self.log.close()

    @property
    def stderr(self):
        return os.pread(self.log.fileno(), 1 << 20, 0).decode(errors="replace")

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), PATIENCE)

    def send(self, method, path, body=None, headers=None):
        """Sends a request on a connection of its own, and leaves the response unread."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, "/" + path, body.encode() if isinstance(body, str) else body, headers or {})
        except OSError:
            connection.close()
            raise
        return connection

    def request(self, method, path, body=None, headers=None):
        return Reply.read(self.send(method, path, body, headers))

    def get(self, path, parameters=None, headers=None):
        return self.request("GET", f"{path}?{urlencode(parameters)}" if parameters else path, None, headers)

    def begin(self, kind, text, headers=None):
        """Posts a `query` or an `update`, and leaves the response unread."""
        headers = {"Content-Type": f"application/sparql-{kind}", **JSON, **(headers or {})}
        return self.send("POST", "sparql", PREFIXES + text, headers)

    def query(self, text, headers=None):
        return Reply.read(self.begin("query", text, headers))

    def update(self, text, headers=None):
        return Reply.read(self.begin("update", text, headers))

    def change(self, text):
        """How many axioms an update that must succeed added, retracted and found absent."""
        counts = self.update(text).ok
        return counts["added"], counts["retracted"], counts["absent"]

    def select(self, text=EVERYTHING):
        return rows(self.query(text).ok)

    def holds(self, pattern):
        return self.query(f"ASK {{ {pattern} }}").ok["boolean"]

    def members(self, name):
        return [row[0] for row in self.select(f"SELECT ?x {{ ?x a :{name} }}")]

    def ticks(self):
        """The processor time that the server has used."""
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return int(fields[11]) + int(fields[12])

    def wait_until_busy(self):
        before = self.ticks()
        eventually(lambda: self.ticks() >= before + 10, "the server works")

    def wait_until_idle(self):
        def rests():
            before = self.ticks()
            time.sleep(0.15)
            return self.ticks() <= before + 1

        eventually(rests, "the server rests")
