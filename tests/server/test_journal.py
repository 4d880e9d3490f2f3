"""The journal's format, and what a start makes of a file that is torn, damaged or not its own."""

import hashlib
import re
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import EX, PETS, PREFIXES, Server, abox, answer, queried

TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
UPDATES = ["INSERT DATA { :kit a :Cat }", "DELETE DATA { :tom a :Cat }", "INSERT DATA { :kit :name 'é' }"]


@pytest.fixture(scope="module")
def stages(tmp_path_factory):
    """A journal's bytes, and the triples that go with them, at the start and after each of the updates."""
    journal = tmp_path_factory.mktemp("stages") / "changes.rdfp"
    with Server(PETS, "--journal", journal) as server:
        found = [(journal.read_bytes(), server.select())]
        for update in UPDATES:
            server.change(update)
            found.append((journal.read_bytes(), server.select()))
    return found


def refusal(journal, *files):
    """The error of a server that must not start, which must leave the journal alone."""
    before = journal.read_bytes()
    done = abox("serve", *(files or [PETS]), "--journal", journal, "--port", "0")
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    assert journal.read_bytes() == before
    return done.stderr


def test_the_format_is_as_documented(live, journal):
    live.change("INSERT DATA { :tom a :Dog } ; DELETE DATA { :tom a :Cat }")
    text = journal.read_text()
    lines = text.splitlines()
    assert lines[0] == 'H version "abox journal 1" .'
    assert re.fullmatch(f'H input "sha256:{hashlib.sha256(PETS.read_bytes()).hexdigest()} .*pets.ttl" \\.', lines[1])
    assert lines[2:] == [
        "TX .",
        f"D <{EX}tom> {TYPE} <{EX}Cat> .",
        f"A <{EX}tom> {TYPE} <{EX}Dog> .",
        f"TC . # {zlib.crc32(text[:-9].encode()):08x}",
    ]


def test_a_last_entry_torn_at_any_byte_is_dropped(stages, journal):
    (before, _), (whole, _) = stages[-2:]
    for length in range(len(before) + 1, len(whole) - 1):
        journal.write_bytes(whole[:length])
        with Server(PETS, "--journal", journal) as server:
            assert "warning" in server.stderr, length
            assert server.members("Cat") == ["kit"] and not server.holds(":kit :name ?s"), length
            server.change(UPDATES[-1])
        assert journal.read_bytes() == whole, length


def test_an_entry_that_lacks_only_its_line_feed_is_kept(stages, serve, journal):
    journal.write_bytes(stages[-2][0][:-1])
    server = serve(PETS, "--journal", journal)
    assert server.select() == stages[-2][1]
    server.change(UPDATES[-1])
    assert journal.read_bytes() == stages[-1][0]


@pytest.mark.parametrize("tail", ["cut", "aborted", "zeros"])
def test_a_command_reads_past_a_torn_entry_and_leaves_it(stages, journal, tail):
    (before, triples), (whole, _) = stages[-2:]
    entry = whole[len(before) :]
    torn = before + {"cut": entry[:40], "aborted": entry.replace(b"TC .", b"TA ."), "zeros": bytes(len(entry))}[tail]
    journal.write_bytes(torn)
    assert queried(PETS, "--journal", journal) == triples
    assert journal.read_bytes() == torn
    with Server(PETS, "--journal", journal) as server:
        assert "warning" in server.stderr
        assert server.select() == triples


@pytest.mark.parametrize("length", [0, 5, 29, 60, -1])
def test_a_journal_whose_making_was_cut_short_is_made_again(stages, serve, journal, length):
    journal.write_bytes(stages[0][0][:length])
    serve(PETS, "--journal", journal).change(UPDATES[0])
    assert journal.read_bytes() == stages[1][0]


def without_second(journal, stages):
    return stages[1][0] + journal[len(stages[2][0]) :]


DAMAGE = {
    "a name in the first entry": lambda journal, _: journal.replace(b"kit", b"kat", 1),
    "a literal in the last entry": lambda journal, _: journal.replace("é".encode(), "è".encode()),
    "a byte that is not UTF-8": lambda journal, _: journal.replace(b"tom", b"t\xffm"),
    "an addition for a deletion": lambda journal, _: journal.replace(b"\nD ", b"\nA "),
    "an early entry aborted": lambda journal, _: journal.replace(b"TC .", b"TA .", 1),
    "an early end lost": lambda journal, _: re.sub(rb"TC .*\n", b"", journal, count=1),
    "the last two entries joined": lambda journal, stages: stages[2][0][:-1] + b" " + journal[len(stages[2][0]) :],
    "the last end garbled": lambda journal, stages: journal[:-16] + journal[-16:].replace(b"TC", b"TQ"),
    "an entry lost": without_second,
    "an entry twice": lambda journal, stages: journal + journal[len(stages[2][0]) :],
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_other_damage_is_an_error_with_its_line(stages, journal, damage):
    journal.write_bytes(DAMAGE[damage](stages[-1][0], stages))
    assert re.search(r"changes\.rdfp(:|.*line )\d+", refusal(journal))
    assert abox("check", PETS, "--journal", journal).returncode == 2


def test_a_later_version_is_refused(stages, journal):
    journal.write_bytes(stages[-1][0].replace(b"journal 1", b"journal 2"))
    assert "version" in refusal(journal)


@pytest.mark.parametrize("content", [b"notes", b"notes\n", PREFIXES.encode(), b"\x1f\x8b\x08\0\0\0", b"TX .\nTC .\n"])
def test_a_file_that_is_no_journal_is_left_alone(journal, content):
    journal.write_bytes(content)
    assert journal.name in refusal(journal)


@pytest.mark.parametrize("content", ["", PREFIXES + ":tom a :Cat ."])
def test_an_input_is_not_taken_for_the_journal(tmp_path, content):
    file = tmp_path / "data.ttl"
    file.write_text(content)
    assert file.name in refusal(file, PETS, file)


def test_a_second_server_is_refused(live, journal, tmp_path):
    live.change(UPDATES[0])
    link = tmp_path / "link.rdfp"
    link.symlink_to(journal)
    assert "another" in refusal(journal)
    assert "another" in refusal(link)
    assert live.change(UPDATES[1]) == (0, 1, 0)


def test_inputs_that_differ_are_named(serve, journal, tmp_path):
    data, imported, new = (tmp_path / name for name in ("data.ttl", "imported.ttl", "new.ttl"))
    data.write_text(f"{PREFIXES} :data a owl:Ontology ; owl:imports <{imported.as_uri()}> . :kit a :Cat .")
    imported.write_text(PREFIXES + ":imported a owl:Ontology . :zoe a :Cat .")
    new.write_text(PREFIXES + ":max a :Cat .")
    with serve(PETS, data, "--journal", journal) as server:
        server.change("DELETE DATA { :zoe a :Cat }")
    assert "data.ttl" in refusal(journal, PETS)
    assert "new.ttl" in refusal(journal, PETS, data, new)
    for file in (data, imported):
        text = file.read_text()
        file.write_text(text.replace(":Cat", ":Dog"))
        assert file.name in refusal(journal, PETS, data)
        assert abox("realize", PETS, data, "--journal", journal).returncode == 2
        file.write_text(text)
    assert serve(data, PETS, "--journal", journal).members("Cat") == ["kit", "tom"]


def test_the_commands_read_the_state_of_a_running_server(live, journal):
    live.change("INSERT DATA { :bob :owns :rex . :Pet rdfs:subClassOf :Animal }")
    state = [PETS, "--journal", journal]
    claim = ["--individual", "bob", "--class", "Owner"]
    assert answer("check", *state) == {"answer": "consistent"}
    assert answer("ask", *state, *claim) == {"answer": "yes"}
    assert sorted(answer("instances", *state, "--class", "Animal")["instances"]) == [EX + "rex", EX + "tom"]
    assert answer("classify", *state) == live.get("api/hierarchy").ok
    axioms = answer("explain", *state, *claim)["explanations"][0]["axioms"]
    (new,) = [axiom for axiom in axioms if axiom["file"] != str(PETS)]
    assert (new["file"], new["functional"]) == ("update 1", f"ObjectPropertyAssertion(<{EX}owns> <{EX}bob> <{EX}rex>)")


def test_a_command_reads_a_whole_state_while_updates_stream(live, journal):
    ages = "SELECT ?a ?b { :tom :age ?a . :rex :age ?b }"
    live.change("INSERT DATA { :rex :age 3 }")
    age = 3

    def read():
        for _ in range(25):
            least = age
            ((tom, rex),) = queried(PETS, "--journal", journal, query=ages)
            assert int(tom) == int(rex) >= least

    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(read)
        while not reading.done() and age < 2000:
            old, new = (f":tom :age {n} . :rex :age {n}" for n in (age, age + 1))
            live.change(f"DELETE DATA {{ {old} }} ; INSERT DATA {{ {new} }}")
            age += 1
            assert live.update("INSERT DATA { :tom :age 0 }").status == 409
        reading.result()


def test_a_command_makes_no_journal_and_writes_over_none(stages, journal):
    assert abox("check", PETS, "--journal", journal).returncode == 2
    assert not journal.exists()
    journal.write_bytes(stages[-1][0])
    assert abox("realize", PETS, "--journal", journal, "--output", journal).returncode == 2
    assert journal.read_bytes() == stages[-1][0]
