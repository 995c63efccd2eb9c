"""The figures that the paper and an independent matcher give, from the original files."""

import zipfile
from contextlib import ExitStack

import pytest

import derigraph
from local_neo4j import LocalNeo4j, obstacle
from support.data import real, unavailable
from support.stores import ENGINES

V_NNN = '[pos="VERB"]([pos="NOUN"],[pos="NOUN"],[pos="NOUN"])'


@pytest.fixture(scope="module", params=ENGINES)
def db(request, tmp_path_factory):
    """A Neo4j of its own is thrown away much sooner than DeriNet.RU is deleted from one."""
    home = tmp_path_factory.mktemp("real")
    with ExitStack() as stack:
        location, password = home, None
        if request.param == "neo4j":
            if reason := obstacle():
                unavailable(reason)
            server = stack.enter_context(LocalNeo4j(home, gigabytes=2))
            location, password = server.address, server.password
        yield stack.enter_context(derigraph.open(location, password=password))


def test_the_morpho_semantic_database_gives_the_figures_of_the_paper(db):
    source = real("morphosemantic/MSD_morphosemantic-links.tsv")
    (info,) = db.load(source, "msd", annotations=real("annotations/en-MorphoSemantic.json"))
    assert (info.lexemes, info.edges["tree"], info.trees) == (13_813, 7_855, 5_958)
    assert info.edges["secondary"] == 8_000 - 7_855
    assert db.statistics("msd").singletons == 65
    assert db.count(V_NNN, "msd") == 192


def test_derinet_ru_gives_every_expected_count_and_comes_back_byte_for_byte(db, tmp_path):
    source = real("derinet-ru/DeriNetRU-0.5.zip")
    db.load(source, "ru")
    lines = real("derinet-ru/expected-counts.tsv").read_text(encoding="utf-8").splitlines()
    expected = {pattern: int(count) for count, pattern in (line.split("\t") for line in lines[1:])}
    assert len(expected) == 18
    assert {pattern: db.count(pattern, "ru") for pattern in expected} == expected
    db.export("ru", tmp_path / "ru.tsv")
    with zipfile.ZipFile(source) as archive:
        identical = (tmp_path / "ru.tsv").read_bytes() == archive.read("DeriNetRU-0.5.tsv")
    assert identical
