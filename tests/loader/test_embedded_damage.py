import json
import shutil

import pytest

import derigraph
from derigraph import DerigraphWarning, InputError, StoreError
from support.stores import add


@pytest.fixture
def folder(tmp_path):
    with derigraph.open(tmp_path / "store") as db:
        add(db, "words", "teach VERB\n  teacher NOUN")
    return tmp_path / "store"


def only(folder, name):
    (path,) = folder.rglob(name)
    return path


def flip_a_byte(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


def from_another_release(path):
    stamp = path.with_suffix(".json")
    stamp.write_text(json.dumps(json.loads(stamp.read_text()) | {"engine": "0.1.0"}))


@pytest.mark.parametrize(
    "damage",
    [flip_a_byte, from_another_release, lambda p: p.unlink(), lambda p: p.write_bytes(b"junk")],
)
def test_a_damaged_index_is_rebuilt(folder, damage):
    damage(only(folder, "graph.lbug"))
    with derigraph.open(folder) as db, pytest.warns(DerigraphWarning, match="rebuilding"):
        assert db.count("teach teacher") == 1


def test_an_index_that_is_damaged_while_open_is_rebuilt(folder):
    with derigraph.open(folder) as db:
        db.count("[]")
        flip_a_byte(only(folder, "graph.lbug"))
        with pytest.warns(DerigraphWarning, match="rebuilding"):
            assert db.count("teach teacher") == 1


@pytest.mark.filterwarnings("error")
def test_a_copied_store_needs_no_rebuilding(folder, tmp_path):
    with derigraph.open(shutil.copytree(folder, tmp_path / 'it\'s a "copy"')) as db:
        assert db.count("teach teacher") == 1
        add(db, "more", "word")
        assert db.count("[]") == 3


def test_damaged_rows_are_named_and_can_be_replaced(folder):
    flip_a_byte(only(folder, "rows.parquet"))
    with derigraph.open(folder) as db:
        with pytest.raises(StoreError, match=r"words is damaged: .*rows\.parquet"):
            db.forest("words")
        add(db, "words", "anew")
        assert len(db.forest("words")) == 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "damaged: manifest.json is missing"),
        ("", "damaged"),
        ('{"name": "a web app"}', "damaged"),
        ('{"format": "derigraph-store", "format_version": 99}', "version 99, which is newer"),
    ],
)
def test_a_damaged_or_newer_manifest_is_named_and_no_data_is_swept(folder, content, cause):
    manifest = folder / "manifest.json"
    manifest.unlink() if content is None else manifest.write_text(content)
    with derigraph.open(folder) as db:
        for use in (db.resources, lambda: add(db, "more", "word"), lambda: db.drop("words")):
            with pytest.raises(StoreError, match=cause):
                use()
    assert only(folder, "rows.parquet").exists()


def test_other_files_in_the_folder_are_left_alone(folder):
    mine = folder / "resources" / "notes"
    mine.mkdir()
    with derigraph.open(folder) as db:
        db.drop("words")
    assert list((folder / "resources").iterdir()) == [mine]


def test_an_export_cannot_overwrite_the_store(folder):
    with derigraph.open(folder) as db, pytest.raises(InputError, match="part of the store"):
        db.export("words", only(folder, "rows.parquet"))
