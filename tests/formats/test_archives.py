"""Releases, folders, archives and pipes."""

import bz2
import gzip
import io
import lzma
import os
import shutil
import tarfile
import threading
from dataclasses import replace

import pytest

from derigraph.formats import read, read_each
from derigraph.model.errors import InputError
from derigraph.model.metadata import Metadata
from support.resources import SAMPLES, content, outline, saved

README = """# Summary

## References

* Model 2020. {name}: a sample.

<pre>
=== Machine-readable metadata ===
Resource: {name}
Language: {language}
Authors: Model, A.; Model, B.
License: CC BY-NC-SA 4.0
=================================
</pre>
"""


@pytest.fixture
def release(tmp_path):
    root = tmp_path / "UDer-1.1"
    saved(root, "# Universal Derivations\n", "README.md")
    for folder, language in (("cs-Lesy", "Czech"), ("sk-Lesy", "Slovak"), ("de-Empty", "German")):
        saved(root / folder, README.format(name=folder[3:], language=language), "README.md")
        saved(root / folder, "Terms, in words.\n", "LICENSE")
        if language != "German":
            data = gzip.compress(SAMPLES["uder"].read_bytes())
            saved(root / folder, data, f"UDer-1.1-{folder}.tsv.gz")
            saved(root / folder, b"\0\5\26\7", f"._UDer-1.1-{folder}.tsv.gz")
    return root


@pytest.mark.parametrize("packing", [None, "gztar", "zip"])
def test_a_release_gives_separate_resources_with_their_credits(release, packing):
    path = (
        shutil.make_archive(release, packing, release.parent, release.name) if packing else release
    )
    with pytest.warns(match="de-Empty: it has a README but no data"):
        czech, slovak = read_each([path])
    assert replace(czech.metadata, source="") == Metadata(
        "cs-Lesy", "Czech", "CC BY-NC-SA 4.0", "Model, A.; Model, B.", "Model 2020. Lesy: a sample."
    )
    assert (slovak.metadata.name, slovak.metadata.lang, len(slovak.content)) == (
        "sk-Lesy",
        "Slovak",
        6,
    )


def test_a_release_is_not_merged_into_one_resource(release):
    with pytest.raises(InputError, match="this holds 2 resources: cs-Lesy, sk-Lesy"):
        read([release])


def test_a_file_of_a_release_finds_its_readme_but_another_file_does_not(release):
    folder = release / "cs-Lesy"
    assert read([folder]).metadata.name == "cs-Lesy"
    assert read([folder / "UDer-1.1-cs-Lesy.tsv.gz"]).metadata.lang == "Czech"
    assert read([saved(folder, SAMPLES["uder"].read_bytes(), "mine.tsv")]).metadata.lang == ""


def test_the_files_of_one_resource_stay_together(tmp_path):
    saved(tmp_path / "all", SAMPLES["derivbase"].read_bytes(), "package/paths")
    saved(tmp_path / "all", "Fahrer_Nm: Fahrer_Nm fahren_Ven\nEi_Nn: Ei_Nn\n", "package/families")
    saved(tmp_path / "all", "Fahrer_Nm fahren_Ven 0.5\n", "package/probabilities")
    saved(tmp_path / "all", SAMPLES["morphynet"].read_bytes(), "hun.tsv")
    found = {
        each.metadata.name: len(each.content.lexemes) for each in read_each([tmp_path / "all"])
    }
    assert found == {"hun": 6, "package": 5}


def test_a_relation_may_point_into_another_file_of_a_wordnet(tmp_path):
    text = SAMPLES["wn-lmf"].read_text("utf-8")
    second = text.replace('"s', '"t').replace('"t3"', '"nowhere"').replace('"t"', '"s"')
    network = content(SAMPLES["wn-lmf"], saved(tmp_path, second))
    assert outline(network) == "õrnalt/ADV>õrn/ADJ; õrnalt/ADV>kare/ADJ"


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_a_compressed_file_opens_unless_it_is_cut_short(pack, tmp_path):
    packed = pack(SAMPLES["edges"].read_bytes())
    assert content(saved(tmp_path, packed)) == content(SAMPLES["edges"])
    with pytest.raises(InputError, match="cannot unpack this file"):
        content(saved(tmp_path, packed[:-9]))


def test_an_archive_writes_nothing_and_follows_no_link(tmp_path):
    data = SAMPLES["edges"].read_bytes()
    (tmp_path / "inner").mkdir()
    with tarfile.open(tmp_path / "inner" / "a.tar", "w") as archive:
        member, link = tarfile.TarInfo("../escaped.csv"), tarfile.TarInfo("link")
        member.size, link.type, link.linkname = len(data), tarfile.SYMTYPE, str(SAMPLES["catvar"])
        archive.addfile(member, io.BytesIO(data))
        archive.addfile(link)
    assert content(tmp_path / "inner" / "a.tar") == content(SAMPLES["edges"])
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.tar", "inner"]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(
        target=pipe.write_bytes, args=[SAMPLES["edges"].read_bytes()], daemon=True
    ).start()
    assert content(pipe) == content(SAMPLES["edges"])


def test_a_wildcard_may_bring_a_licence_along(tmp_path):
    words = saved(tmp_path, SAMPLES["edges"].read_bytes(), "license-words.csv")
    paths = [saved(tmp_path, "Terms.", "LICENSE.txt"), words, SAMPLES["catvar"]]
    assert [each.format for each in read_each(paths)] == ["edges", "catvar"]


def test_a_path_with_nothing_to_read(tmp_path):
    with pytest.raises(InputError, match="absent: cannot read this file: No such file"):
        content(tmp_path / "absent")
    with pytest.raises(InputError, match="no file in here is in a known format"):
        content(tmp_path)
