import json

import pytest

import derigraph
from derigraph.formats.annotations import family_entry
from derigraph.harmonise import harmonise
from derigraph.model.annotations import Annotations
from derigraph.model.errors import DerigraphWarning, QueryError
from support.command import derigraph as command
from support.data import real
from support.networks import annotations, candidates_of, invented_families

FAMILIES = invented_families(60)
CHAIN = '".*kalu" ".*ka"'
"""Every invented family truly has one match. A model that goes by length finds none."""


def test_a_biased_count_is_corrected_and_trees_count_exactly():
    words = candidates_of([*FAMILIES, "xkalu>xka"])
    labels = annotations(*FAMILIES[:20])
    found = derigraph.estimate(
        words, labels, {"chain": CHAIN}, assume_random=True, method="longest-shorter-base"
    )
    (row,) = found.rows
    assert (row.label, row.pattern, row.count, row.estimate) == ("chain", CHAIN, 21, 61)
    assert 21 < row.low < 61 < row.high
    assert (found.sampled, found.population, found.exact) == (20, 60, 1)


def test_a_family_is_not_predicted_from_its_own_labels(monkeypatch):
    from derigraph.harmonise.estimation import held_out

    taught, train = [], held_out.train
    monkeypatch.setattr(
        held_out, "train", lambda sample, method: taught.append(sample) or train(sample, method)
    )
    words, labels = candidates_of(FAMILIES), annotations(*FAMILIES[:20])
    (row,) = derigraph.estimate(words, labels, CHAIN, assume_random=True).rows
    assert row.low <= 60 <= row.high
    times_learned = sum(sample.labels.known.astype(int) for sample in taught)
    assert set(times_learned[: 20 * 4]) == {len(taught) - 1}


def test_the_count_is_the_engines_for_any_pattern(tmp_path):
    words, labels = candidates_of(FAMILIES), annotations(*FAMILIES[:12])
    patterns = ['[] ->> [suffix="lu"]', '[] -[edge="secondary"]-> []', "[depth=0](![]) ", "[] []"]
    found = derigraph.estimate(words, labels, patterns, assume_random=True)
    with derigraph.open(tmp_path) as db:
        db.add(harmonise(words, labels), derigraph.Metadata("words"))
        assert [row.count for row in found.rows] == [db.count(pattern) for pattern in patterns]


def test_families_too_large_to_label_are_named_and_widen_the_interval():
    giant = " ".join(f"x>x{n}kalu x{n}kalu>x x{n}kalu>x{n}ka" for n in range(50))
    labels, settings = annotations(*FAMILIES[:50]), {"method": "label-free", "assume_random": True}
    (without,) = derigraph.estimate(candidates_of(FAMILIES), labels, CHAIN, **settings).rows
    with pytest.warns(DerigraphWarning, match=r"too large to label \(1, the largest of 101 words"):
        (row,) = derigraph.estimate(
            candidates_of([*FAMILIES, giant]), labels, CHAIN, **settings
        ).rows
    assert row.high - row.low > 2 * (without.high - without.low)


def test_a_faulty_pattern_is_found_before_any_file_is_read():
    with pytest.raises(QueryError):
        derigraph.estimate("absent.tsv", Annotations([]), "[pos=")


def test_a_fully_labelled_resource_gives_the_papers_count():
    source = real("morphosemantic/MSD_morphosemantic-links.tsv")
    labels = real("annotations/en-MorphoSemantic.json")
    outcome = command("estimate", source, "--annotations", labels, "--output", "json")
    rows = json.loads(outcome.out)["rows"]
    assert [row["label"] for row in rows] == ["V(N,N,N)", "V(A,A)", "V N A", "N(A,A)"]
    assert [rows[0][key] for key in ("count", "estimate", "low", "high")] == [192] * 4


def test_the_command_wants_a_sample_vouched_for_and_says_that_it_is_small(tmp_path):
    labelled = annotations(*FAMILIES[:5]).families
    rest = annotations(*(text.replace("!", "") for text in FAMILIES[5:])).families
    entries = [
        *map(family_entry, labelled),
        *(family_entry(f) | {"annotated": False} for f in rest),
    ]
    path = tmp_path / "published.json"
    path.write_text(json.dumps(entries), encoding="utf-8")
    arguments = ["estimate", path, "--annotations", path, "--pattern", CHAIN, "--pattern", "[]"]
    refused = command(*arguments)
    assert (refused.status, refused.out, "--assume-random" in refused.err) == (1, "", True)
    outcome = command(*arguments, "--assume-random", "--output", "tsv")
    header, _, everything = (line.split("\t") for line in outcome.out.splitlines())
    assert header == ["pattern", "count", "estimate", "low", "high"]
    assert everything == ["[]", "180", "180", "180", "180"]
    assert "the sample is too small: 5 of 60" in outcome.err
