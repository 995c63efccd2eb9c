"""Seeded random forests × random patterns, on both engines, against a matcher that tries it all."""

import os
from collections import Counter
from random import Random

import pytest

import derigraph
from support.brute_force import random_pattern, rival_siblings, values
from support.worlds import random_world

SEEDS = range(int(os.environ.get("DERIGRAPH_TEST_SEEDS", "2")))
PATTERNS = 50


@pytest.fixture(scope="module")
def db(module_store):
    with derigraph.open(module_store) as database:
        yield database


def load_world(db, seed):
    # The first is larger than the 2,048 rows that Ladybug handles at a time.
    words, forest = random_world(Random(seed), 60 if seed % 3 else 400)
    db.add(forest, derigraph.Metadata("world", "xx"), replace=True)
    return words


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("generate", [random_pattern, rival_siblings])
def test_the_same_lexemes_match(db, seed, generate):
    words, random, partial = load_world(db, seed), Random(seed), 0
    for _ in range(PATTERNS):
        pattern = generate(random)
        expected = sorted(word.id for word in words if pattern.matches(word))
        _, rows = db.query(str(pattern)).table(["id"])
        assert sorted(id for (id,) in rows) == expected, str(pattern)
        assert db.count(str(pattern)) == len(expected), str(pattern)
        partial += 0 < len(expected) < len(words)
    assert partial > PATTERNS / 4


@pytest.mark.parametrize("seed", SEEDS)
def test_named_nodes_stand_wherever_they_can(db, seed):
    words, random = load_world(db, 3 * seed + 1), Random(seed)
    by_id, compared = {word.id: word for word in words}, 0
    while compared < 12:
        pattern = random.choice([random_pattern, rival_siblings])(random)
        nodes, matches = list(pattern.nameable())[1:], list(filter(pattern.matches, words))
        if not (2 <= len(nodes) <= 4 and matches):
            continue
        compared += 1
        first, second = random.sample(nodes, 2)
        first.name, second.name = "a", "b"
        ways = {word.id: [dict(way) for way in pattern.bindings(word)] for word in matches}
        results = db.query(str(pattern))
        _, rows = results.table(["id", "a.id", "b.id"])
        expected = [(id, way.get("a"), way.get("b")) for id in ways for way in ways[id]]
        assert Counter(map(tuple, rows)) == Counter(expected), str(pattern)

        groups = Counter()
        for each in ways.values():
            placed = (values(by_id[way["a"]], "rel/Rule") if "a" in way else [] for way in each)
            groups.update({(rule,) for rules in placed for rule in rules or [None]})
        assert dict(db.group(str(pattern), "a.rel/Rule").rows) == groups, str(pattern)

        for hit in results.page(0, 10):
            named = {name: lexeme.id for name, lexeme in hit.named.items()}
            assert any(named.items() >= way.items() for way in ways[hit.lexeme.id]), str(pattern)


@pytest.mark.parametrize("size", [2, 3, 4])
def test_each_shape_has_the_count_of_its_pattern(db, size):
    load_world(db, 1)
    shapes = db.shapes("world", size, top=None)
    assert [shape.matches for shape in shapes] == sorted((s.matches for s in shapes), reverse=True)
    for shape in shapes[:5] + shapes[5 :: len(shapes) // 10]:
        assert db.count(shape.pattern) == shape.matches, shape.pattern
