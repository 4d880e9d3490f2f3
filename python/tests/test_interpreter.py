"""The GIL, Ctrl-C, limits, forks, and input that must not end the process."""

import os
import random
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

import abox

NUMBERS = " ".join(map(str, range(1000)))
ENDLESS = "SELECT (COUNT(*) AS ?n) { " + " ".join(f"VALUES ?{name} {{ {NUMBERS} }}" for name in "abcde") + " }"


def test_ctrl_c_stops_a_question_while_other_threads_ask(kb):
    def meanwhile():
        answers.append(kb.types("tom"))
        os.kill(os.getpid(), signal.SIGINT)

    answers = []
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, meanwhile).start()
        kb.query(ENDLESS)
    assert answers == [kb.types("tom")]


@pytest.mark.parametrize("limit", [{"timeout": 1}, {"max_memory": 1}])
def test_a_limit_stops_one_call(pets, limit):
    # A busy machine may take long enough over these for the limit to be looked at.
    with pytest.raises(abox.LimitError, match="limit of"):
        abox.load(pets, **limit).query(ENDLESS)


def test_threads_ask_and_change_at_once(kb):
    def work(number):
        kb.add(f"<http://x/p{number}> <http://x/owns> <http://x/tom> .")
        return kb.ask(f"p{number}", "Owner")

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(work, range(200)))
    assert len(kb.instances("Owner")) == 201


@pytest.mark.filterwarnings("ignore:.*fork")
def test_the_child_of_a_fork_can_ask(kb):
    expected = kb.instances("Pet")
    if (child := os.fork()) == 0:
        signal.alarm(60)
        os._exit(kb.instances("Pet") != expected)
    assert os.waitpid(child, 0)[1] == 0


def test_deep_input_on_a_small_stack(kb):
    def work(depth):
        nest = "ObjectSomeValuesFrom(<e:r> " * depth + "<e:A>" + ")" * depth
        with suppress(abox.LimitError):
            deep = abox.load(f"Ontology(ClassAssertion({nest} <e:a>) ObjectPropertyDomain(<e:r> <e:B>))")
            found.append("<svg" in deep.explain("e:a", "e:B")._repr_html_())
        with suppress(abox.LimitError):
            kb.instances("not (" * depth + "Cat" + ")" * depth)

    found, usual = [], threading.stack_size(256 << 10)
    try:
        for depth in (400, 990, 100_000):
            thread = threading.Thread(target=work, args=[depth])
            thread.start()
            thread.join()
    finally:
        threading.stack_size(usual)
    assert found and all(found)


def test_damaged_input_is_an_error_at_worst(kb, pets):
    rng, refused = random.Random(1), 0
    for _ in range(200):
        damaged = bytearray(pets.content.encode())
        damaged[rng.randrange(len(damaged))] = rng.randrange(256)
        try:
            abox.load(bytes(damaged))
        except (abox.ParseError, abox.ReadError, abox.UnsupportedError):
            refused += 1
    assert 0 < refused < 200
    for text in ["\0", "\ud800", "", "'", "<"]:
        with pytest.raises((abox.Error, UnicodeError)):
            kb.instances(text)
