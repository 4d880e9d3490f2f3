"""After a random stream of updates, every way to read the state agrees with a fresh load of the same triples."""

import random

import pytest
from harness import PETS, PREFIXES, abox, answer, queried

INDIVIDUALS = [f":i{n}" for n in range(7)]
SCHEMA = [":Dog rdfs:subClassOf :Owner", ":likes rdfs:range :Pet", ":likes a owl:SymmetricProperty"]


def triple(rng):
    subject, other = rng.sample(INDIVIDUALS, 2)
    return rng.choice(
        [
            f"{subject} a {rng.choice([':Cat', ':Dog', ':Person', ':Pet', ':Owner'])}",
            f"{subject} {rng.choice([':owns', ':likes', ':ownedBy'])} {other}",
            f"{subject} :age {rng.randrange(3)}",
            f"{subject} rdfs:label 'label {rng.randrange(3)}'",
            f"{min(subject, other)} {rng.choice(['owl:sameAs', 'owl:differentFrom'])} {max(subject, other)}",
            rng.choice(SCHEMA),
        ]
    )


def operation(rng, asserted):
    """An operation, and the triples that are asserted after it."""
    kind = rng.random()
    if kind < 0.6:
        new = [triple(rng) for _ in range(rng.randint(1, 2))]
        return f"INSERT DATA {{ {' . '.join(new)} }}", asserted | set(new)
    if kind < 0.9:
        old = [triple(rng), *rng.sample(sorted(asserted), min(len(asserted), 2))]
        return f"DELETE DATA {{ {' . '.join(old)} }}", asserted - set(old)
    start = f"{rng.choice(INDIVIDUALS)} rdfs:label"
    return f"DELETE WHERE {{ {start} ?s }}", {each for each in asserted if not each.startswith(start)}


@pytest.mark.parametrize("seed", range(3))
def test_all_views_agree(serve, journal, tmp_path, seed):
    rng, asserted, statuses = random.Random(seed), set(), set()
    file = tmp_path / "same.ttl"

    def same(triples):
        file.write_text(PREFIXES + "".join(f"{each} .\n" for each in sorted(triples)))
        return file

    def types(*words):
        return {each["individual"]: sorted(each["types"]) for each in answer("realize", *words)["individuals"]}

    server = serve(PETS, "--journal", journal)
    for _ in range(3):
        for _ in range(15):
            # A WHERE cannot follow operations that contradict each other, so it comes first.
            text, after = operation(rng, asserted)
            for _ in range(rng.randrange(3)):
                more, later = operation(rng, after)
                if "WHERE" not in more:
                    text, after = f"{text} ; {more}", later
            reply = server.update(text)
            statuses.add(reply.status)
            if reply.status == 200:
                asserted = after
            else:
                assert reply.error == (409, "inconsistent"), text
                assert abox("check", PETS, same(after)).stdout == "inconsistent\n", text
        fresh = queried(PETS, same(asserted))
        assert server.select() == fresh
        assert queried(PETS, "--journal", journal) == fresh
        assert types(PETS, "--journal", journal) == types(PETS, file)
        server.close()
        server = serve(PETS, "--journal", journal)
        assert server.select() == fresh
    assert statuses == {200, 409}
