"""A real local cluster of several processes, against one process."""

import os
import random
import signal
from pathlib import Path

import dask
import pytest
from distributed import Client, LocalCluster, Status, WorkerPlugin
from random_knowledge import LOGICS, Drawing, document

import abox
import abox.dask
from abox.dask import _cluster, _cut

FIRST, COUNT = int(os.environ.get("SEED", "0")), int(os.environ.get("CASES", "5"))
SCHEMA = document(
    [
        "DisjointClasses(:Cat :Dog) SubClassOf(:Cat :Pet) ObjectPropertyRange(:likes :Liked)",
        "EquivalentClasses(:Owner ObjectSomeValuesFrom(:owns :Pet))",
    ]
)


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    # A worker would otherwise try for half a minute to reach one that has been killed.
    impatient = dask.config.set({"distributed.comm.timeouts.connect": "5s"})
    with impatient, LocalCluster(**options) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes files, each of which is read apart from the others."""
    monkeypatch.setattr(_cut, "_GROUP_BYTES", 1)

    def write(*texts):
        files = [tmp_path / f"{number}.ofn" for number in range(len(texts))]
        for file, text in zip(files, texts, strict=True):
            file.write_text(text if text.startswith("Prefix") else document([text]))
        return files

    return write


def rows(folder):
    files = sorted(folder.glob("*.tsv"))
    assert (folder / "_SUCCESS").read_text().split() == [file.name for file in files]
    assert len(list(folder.iterdir())) == len(files) + 1
    return sorted(tuple(line.split("\t")) for file in files for line in file.read_text().splitlines())


@pytest.mark.parametrize("logic", LOGICS)
def test_one_abox_gets_the_answer_of_one_process(client, write, tmp_path, logic):
    out, cut = tmp_path / "out", 0
    for seed in range(FIRST, FIRST + COUNT):
        drawing = Drawing(random.Random(f"{logic} {seed}"), logic)
        schema, files, cls = drawing.schema(), write(*drawing.files(3)), f"{'rs'[seed % 2]} some A or t only B"
        options = {"unique_names": seed % 5 == 4}
        kb = abox.load(schema, *files, **options)
        if not kb.is_consistent():
            assert not abox.dask.check(schema, files, client=client, **options), seed
            continue
        if seed % 3 == 2:
            report = abox.dask.instances(schema, files, cls, out, client=client, **options)
            assert rows(out) == [(it,) for it in kb.instances(cls)], seed
        else:
            report = abox.dask.realize(schema, files, out, direct=seed % 3 == 1, client=client, **options)
            assert rows(out) == sorted(kb.realize(direct=seed % 3 == 1)), seed
        cut += len(report.files) > 1
    assert cut > 0


@pytest.mark.parametrize("logic", LOGICS)
def test_each_abox_gets_the_answer_of_one_process(client, write, logic):
    drawing = Drawing(random.Random(f"each {logic} {FIRST}"), logic)
    schema, files = drawing.schema(), write(*drawing.files(4 * COUNT))
    checked = abox.dask.check_each([schema], files, client=client)
    realized = abox.dask.realize_each([schema], files, client=client)
    members = abox.dask.instances_each([schema], files, "r some A or B", client=client)
    for file in files:
        kb = abox.load(schema, file)
        assert checked[file] == ("consistent" if kb.is_consistent() else "inconsistent")
        if kb.is_consistent():
            assert sorted(realized[file]) == sorted(kb.realize()) and members[file] == kb.instances("r some A or B")
        else:
            assert isinstance(realized[file], abox.InconsistentError)


def test_a_bad_or_slow_file_stops_no_other(client, write, tmp_path, caplog):
    good, bad = write("ClassAssertion(:Cat :tom)", "ClassAssertion(")
    os.mkfifo(silent := tmp_path / "silent")
    files = [str(bad), silent, good, tmp_path / "missing"]
    found = abox.dask.check_each([SCHEMA], files, client=client, timeout=2)
    assert found == dict(zip(files, ["error", "error", "consistent", "error"], strict=True))
    assert "time limit" in caplog.text and "1.ofn:" in caplog.text
    with pytest.raises(abox.ParseError):
        abox.dask.check_each([bad], [good], client=client)


def test_a_clash_that_spans_two_files_leaves_no_rows(client, write, tmp_path):
    cats = " ".join(f"ClassAssertion(:Cat :c{number})" for number in range(20))
    files = write(cats, "SameIndividual(:c7 :rex)", "ClassAssertion(:Dog :rex)")
    assert len(abox.dask.realize(SCHEMA, files[:2], tmp_path / "out", part_size=6, client=client).files) > 6
    assert not abox.dask.check(SCHEMA, files, part_size=9, client=client)
    with pytest.raises(abox.InconsistentError):
        abox.dask.realize(SCHEMA, files, tmp_path / "out", part_size=9, client=client)
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.parametrize("together", [False, True])
def test_blank_nodes_with_one_label_in_two_files_are_two(client, write, tmp_path, monkeypatch, together):
    monkeypatch.setattr(_cut, "_GROUP_BYTES", 10**6 if together else 1)
    owned = "ClassAssertion(:{} _:x) ObjectPropertyAssertion(:owns :{} _:x) ObjectPropertyAssertion(:owns :cy _:x)"
    abox.dask.instances(
        SCHEMA, write(owned.format("Cat", "ann"), owned.format("Dog", "bob")), "Owner", tmp_path / "out", client=client
    )
    assert rows(tmp_path / "out") == [("http://x/ann",), ("http://x/cy",)]


def test_a_part_that_no_worker_holds_is_refused_with_its_cause(client, write, tmp_path):
    def chain(name):
        return [f"ObjectPropertyAssertion(:{name} :n{number} :n{number + 1})" for number in range(12)]

    out = tmp_path / "out"
    assert abox.dask.realize(SCHEMA, write(*chain("likes")), out, part_size=8, client=client).largest_part == 4
    for extra, cause in [
        ([], "EquivalentClasses"),
        (["ClassAssertion(ObjectAllValuesFrom(:likes :Cat) :z)"], "12.ofn:2"),
    ]:
        with pytest.raises(abox.LimitError, match=rf"(?s)one part has 36 of.*cannot be cut.*{cause}"):
            abox.dask.realize(
                SCHEMA, write(*chain("likes" if extra else "owns"), *extra), out, part_size=8, client=client
            )
    assert len(rows(out)) == 12


def test_a_nominal_is_copied_unless_a_part_can_tell_it_something(client, write, tmp_path):
    schema = [SCHEMA, document(["EquivalentClasses(:Fan ObjectHasValue(:likes :tom)) SubClassOf(:Cat :Liked)"])]
    fans, out = [f"ClassAssertion(:Fan :f{number})" for number in range(9)], tmp_path / "out"
    with pytest.raises(abox.LimitError, match="unless <http://x/tom> is asserted to have such an edge or its range"):
        abox.dask.realize(schema, write(*fans), out, part_size=8, client=client)
    for known in ["ClassAssertion(:Cat :tom)", "ObjectPropertyAssertion(:likes :ann :tom)"]:
        files = write(*fans, known)
        abox.dask.realize(schema, files, out, part_size=8, client=client)
        assert rows(out) == sorted(abox.load(*schema, *files).realize())


def test_a_question_may_name_an_individual_of_the_data(client, write, tmp_path):
    files = write(*(f"ObjectPropertyAssertion(:likes :f{number} :c{number % 2})" for number in range(6)))
    abox.dask.instances(SCHEMA, files, "likes value <http://x/c1>", tmp_path / "out", part_size=6, client=client)
    assert rows(tmp_path / "out") == [(f"http://x/f{number}",) for number in (1, 3, 5)]
    with pytest.raises(abox.UnknownNameError, match="c2"):
        abox.dask.instances(SCHEMA, files, "likes value <http://x/c2>", tmp_path / "out", client=client)


def test_the_data_may_import_the_schema_or_be_listed_with_it(client, write, tmp_path):
    by_path = "Import(<0.ofn>) ClassAssertion(:Cat :tom)"
    by_url = f"Import(<{(tmp_path / '0.ofn').as_uri()}>) ClassAssertion(:Cat :kit)"
    schema, *files = write(SCHEMA, by_path, by_url)
    for data in (files, [schema, *files]):
        abox.dask.realize(schema, data, tmp_path / "out", client=client)
        assert rows(tmp_path / "out") == sorted(abox.load(schema, *files).realize())


def test_what_would_be_cut_unsoundly_or_overwritten_is_refused(client, write, tmp_path):
    with pytest.raises(abox.UnsupportedError, match="0.ofn:2: SubClassOf"):
        abox.dask.check(SCHEMA, write("SubClassOf(:Dog :Pet)"), client=client)
    (tmp_path / "mine.tsv").touch()
    with pytest.raises(FileExistsError):
        abox.dask.realize(SCHEMA, [], tmp_path, client=client)
    assert not abox.dask.check(document(["SubClassOf(owl:Thing owl:Nothing)"]), [], client=client)


class Killer(WorkerPlugin):
    """The first worker that has written some rows kills itself, before the scheduler hears of them."""

    def __init__(self, token):
        self.token = token

    def transition(self, key, start, finish, **_):
        if finish == "memory" and "reason" in str(key) and not Path(self.token).exists():
            Path(self.token).write_text(str(list(Path(self.token).with_name("out").glob("_SUCCESS"))))
            os.kill(os.getpid(), signal.SIGKILL)


def test_a_worker_that_is_killed_loses_and_doubles_no_row(client, write, tmp_path):
    pets = [
        [f"ClassAssertion(:Cat :c{it}) ObjectPropertyAssertion(:owns :p{it // 2} :c{it})" for it in range(n, 90, 3)]
        for n in range(3)
    ]
    files, token = write(*map(document, pets)), tmp_path / "killed"
    client.register_plugin(Killer(token), name="killer")
    abox.dask.realize(SCHEMA, files, tmp_path / "out", part_size=30, client=client)
    client.unregister_worker_plugin("killer")
    assert token.read_text() == "[]"
    assert rows(tmp_path / "out") == sorted(abox.load(SCHEMA, *files).realize())


def test_workers_that_stay_paused_are_an_error(client, write, monkeypatch):
    def set_status(name, dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = False
        dask_worker.status = Status[name]

    monkeypatch.setattr(_cluster, "_LOOK_SECONDS", 0.3)
    client.wait_for_workers(2)
    client.run(set_status, "paused")
    try:
        with pytest.raises(abox.LimitError, match="paused"):
            abox.dask.check(SCHEMA, write("ClassAssertion(:Cat :tom)"), part_size=9, client=client)
        with pytest.raises(abox.LimitError, match="paused"):
            abox.dask.check_each(SCHEMA, write("ClassAssertion(:Cat :tom)"), client=client)
    finally:
        client.run(set_status, "running")


def test_without_a_client_there_is_a_local_cluster(write):
    files = write("ClassAssertion(:Cat :tom)")
    assert abox.dask.check_each([SCHEMA], files) == {files[0]: "consistent"}
