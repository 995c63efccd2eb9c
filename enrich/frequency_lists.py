"""Reading a user's frequency list or corpus."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Final

from wordfreq.tokens import simple_tokenize

from derigraph.formats import ReadOptions, read_table
from derigraph.formats.checks import Report
from derigraph.formats.files.archives import opened
from derigraph.formats.files.source import Source
from derigraph.induce.words.wordlists import lemma_counts
from derigraph.model.errors import InputError

Frequencies = dict[tuple[str, str], float]
"""Of each word and tag. The tag may be empty."""

_LONGEST_ENTRY: Final = 6
"""In words. A longer line with no tab is running text."""


def read_frequencies(path: Path, options: ReadOptions) -> Frequencies:
    """The words of a CoNLL-U corpus, of running text or of a list, the most frequent first.

    A list with no numbers is taken to be in that order already.
    """
    totals: Frequencies = {}
    for word, tag, frequency in _entries(path, options):
        if frequency > 0 and any(map(str.isalpha, word)):
            totals[word, tag] = totals.get((word, tag), 0) + frequency
    if not totals:
        hint = "Give words with their counts, a text, or a lemmatised corpus in CoNLL-U."
        raise InputError("found no word that occurs", path=path, hint=hint)
    return dict(sorted(totals.items(), key=lambda item: -item[1]))


def _entries(path: Path, options: ReadOptions) -> Iterator[tuple[str, str, float]]:
    if (counts := lemma_counts(path, options)) is not None:
        # In a treebank, X is a foreign word.
        return ((lemma, tag, n) for (lemma, tag), n in counts.items() if tag not in ("X", "SYM"))
    if forms := _forms_of_text(path, options):
        return ((form, "", number) for form, number in forms.items())
    table = read_table(path, options)
    words = [row.word for row in table.rows]
    if "frequency" not in table.values:
        if numeric := [name for name, at in table.values.items() if table.numbers(at)]:
            hint = f"Name it: --columns frequency={numeric[0]}."
            raise InputError("no column is known to hold the frequencies", path=path, hint=hint)
        return ((word.lemma, word.pos, 1 / rank) for rank, word in enumerate(words, 1))
    if (numbers := table.numbers(table.values["frequency"])) is None:
        raise InputError("the frequencies are no numbers", path=path, hint="Check the columns.")
    return ((word.lemma, word.pos, n or 0) for word, n in zip(words, numbers, strict=True))


def _forms_of_text(path: Path, options: ReadOptions) -> Counter[str]:
    """How often each form occurs, in the files that hold running text."""
    forms = Counter[str]()
    with opened(path) as files:
        for source in (Source(file, options, Report()) for file in files):
            lines = [] if options.columns or options.delimiter else source.sample
            prose = [
                line for line in lines if len(line.split()) > _LONGEST_ENTRY and "\t" not in line
            ]
            if 2 * sum(map(len, prose)) > sum(map(len, lines)):
                forms.update(form for line in source.lines() for form in simple_tokenize(line))
    return forms
