"""Outsized and damaged files end in a result or a clear error, under a cap on memory."""

import gzip
import subprocess
import sys
import tracemalloc
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from derigraph.formats import ReadOptions, validate
from derigraph.model.errors import InputError
from support.resources import SAMPLES, content, saved

MIB = 1 << 20
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (400 << 20, 400 << 20))
from derigraph.formats import validate
print([each.detail for each in validate(sys.argv[1]) if each.check.is_error])
"""


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def far_corners(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "lemma")
        sheet.write(1_000_000, 16_000, "x")


def repeated_cells(path):
    row = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        'table:number-columns-repeated="90" office:value-type="string"><text:p>x</text:p>'
        "</table:table-cell></table:table-row>"
    )
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<table:table table:name="a">{row}</table:table>',
    }
    zipped(path, members)


OUTSIZED = {
    "characters in a line": lambda path: path.write_text("base\tderived\na\t" + "b" * 17 * MIB),
    "columns in a table": lambda path: path.write_text("base\tderived\na\tb\n" + "c\t" * MIB),
    "levels of nesting": lambda path: path.write_text('[{"nodes": ' + "[" * MIB),
    "of nesting": lambda path: path.write_text("0.0\ta\ta" + "\t" * 7 + "[" * 900),
    "100 levels of nesting": lambda path: path.write_text("<couple>" + "<a>" * MIB),
    "elements in one XML record": lambda path: path.write_text("<couple>" + "<a/>" * MIB),
    "bytes in one XML record": lambda path: path.write_text("<couple>" + "a" * 17 * MIB),
    "morphemes in a word": lambda path: path.write_text("1\\a\\" + "(" * 9999 + "a)[N]\\"),
    "for each packed one": lambda path: zipped(path, {"a.tsv": b"a_N\tb_N\n" * 3 * MIB}),
    "unpacked bytes for each": lambda path: path.write_bytes(
        gzip.compress(b"a_N\tb_N\n") + gzip.compress(b"a_N\tb_N\n" * MIB) * 500
    ),
    "files in an archive": lambda path: zipped(path, dict.fromkeys(map(str, range(10_001)), "")),
    "cells in the used range": far_corners,
    "used range of a sheet": repeated_cells,
    "declares XML entities": lambda path: path.write_text(
        '<!DOCTYPE a [<!ENTITY b SYSTEM "other.txt">]><couple>&b;</couple>'
    ),
}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="caps memory with setrlimit")
@pytest.mark.parametrize("limit", OUTSIZED)
def test_an_outsized_file_is_refused(limit, tmp_path):
    OUTSIZED[limit](tmp_path / "input")
    command = [sys.executable, "-c", CAPPED, tmp_path / "input"]
    done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=120)
    assert limit in done.stdout, done.stderr[-500:]


def test_a_dtd_is_never_opened(tmp_path):
    saved(tmp_path, '<!ENTITY word "secret">', "words.dtd")
    text = f'<!DOCTYPE a SYSTEM "{tmp_path}/words.dtd">\n<couple><verb a="&word;"/></couple>'
    with pytest.raises(InputError, match=":2: not well-formed XML: undefined entity"):
        content(saved(tmp_path, text))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["derivbase", "etymwordnet", "verbaction"])
def test_memory_follows_the_lexicon_and_not_the_file(name, tmp_path):
    def peak(size):
        sample = SAMPLES[name].read_bytes()
        path = saved(tmp_path, sample * (size // len(sample)))
        tracemalloc.start()
        content(path)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(1_000_000) < 1.5 * peak(200_000)


@st.composite
def damaged(draw):
    name = draw(st.sampled_from(list(SAMPLES)))
    data = SAMPLES[name].read_bytes()
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        new = draw(st.sampled_from([b"", *(bytes([c]) for c in b"\t\n\"'()<>[]\\_:;%\0\xe9")]))
        data = data[:at] + new + data[at + draw(st.integers(0, 12)) :]
    return data, draw(st.sampled_from([None, name, *SAMPLES]))


@settings(max_examples=400)
@given(damaged())
def test_validate_finds_an_error_exactly_where_reading_fails(tmp_path, case):
    path, name = saved(tmp_path, case[0]), case[1]
    is_valid = not any(each.check.is_error for each in validate(path, ReadOptions(format=name)))
    try:
        content(path, format=name)
    except InputError as error:
        outcome = "refused" if error.path and error.hint else "refused with no advice"
    else:
        outcome = "read"
    assert outcome == ("read" if is_valid else "refused")
