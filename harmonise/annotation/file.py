"""An annotation file that is edited one family at a time, keeping all else that it holds.

A draft is the key ``draft`` beside ``intoTree`` on each edge. Readers ignore it, so a draft is
never taken for a decision.
"""

import copy
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Final, NamedTuple

from derigraph.formats.annotations import family_entry, parse_document, read_document
from derigraph.harmonise.graph.labels import Lexicon
from derigraph.model.annotations import AnnotatedFamily, Annotations
from derigraph.model.errors import InputError
from derigraph.model.output import atomic_output

Pair = tuple[int, int]
"""A base and a derived word, as positions in the resource."""
_Json = dict[str, Any]

_STATE: Final = "intoTree"
_DRAFT: Final = "draft"
_LINES: Final = {True: "solid", False: "dotted"}


class _Entry(NamedTuple):
    raw: _Json
    text: str
    family: AnnotatedFamily
    words: dict[str, int]
    """The lexeme that each node's id names, where it names exactly one."""

    def edges(self, raw: _Json | None = None) -> Iterator[tuple[Pair, _Json]]:
        """The data of each edge, of this entry or of a copy of it. An unknown word is -1."""
        for edge in (raw or self.raw)["edges"]:
            data = edge["data"]
            yield (self.words.get(data["target"], -1), self.words.get(data["source"], -1)), data


class AnnotationFile:
    """Every change is on disk before its method returns; one that fails changes nothing."""

    def __init__(self, path: Path, lexicon: Lexicon) -> None:
        if path.suffix.lower() in (".gz", ".zip"):
            hint = "Name a plain .json file."
            raise InputError("annotations cannot be saved compressed", path=path, hint=hint)
        self._path, self._lexicon = path, lexicon
        self._on_disk = self._read()
        document = read_document(path) if self._on_disk.strip() else []
        parse_document(document, path).check()
        self._entries = list(map(self._parse, document))
        self._mentions: dict[Pair, set[int]] = {}
        for at in range(len(self._entries)):
            self._index(at)

    @property
    def annotations(self) -> Annotations:
        """What ``harmonise --annotations`` would read."""
        return Annotations([entry.family for entry in self._entries], self._path)

    def decision(self, pair: Pair) -> bool | None:
        """Whether an annotated family keeps this relation; None if none has it."""
        states = (data[_STATE] for entry, data in self._about(pair) if entry.family.annotated)
        return next((state.strip().lower() == _LINES[True] for state in states), None)

    def draft(self, pair: Pair) -> bool | None:
        """Whether a draft keeps this relation; None if none has it."""
        states = (data[_DRAFT] for _, data in self._about(pair) if _DRAFT in data)
        return next((state == _LINES[True] for state in states), None)

    def write(
        self,
        blank: AnnotatedFamily,
        pairs: list[Pair],
        *,
        decisions: Mapping[Pair, bool] | None,
        draft: Mapping[Pair, bool] | None,
    ) -> None:
        """Set a family's draft and decisions, or with None remove them.

        ``blank`` is the family with nothing decided, and ``pairs`` are its relations.
        """
        touched = sorted({at for pair in pairs for at in self._mentions.get(pair, ())})
        changed = {at: self._entries[at] for at in touched}
        wanted = set(pairs)
        homes = (at for at, entry in changed.items() if _relations(entry) == wanted)
        if (home := next(homes, len(self._entries))) not in changed:
            changed[home] = self._parse(family_entry(blank))
        for at, entry in changed.items():
            raw = copy.deepcopy(entry.raw)
            if at == home:
                _set_family(entry, raw, decisions, draft)
            else:
                _follow(entry, raw, wanted, decisions)
            changed[at] = self._parse(raw)
        Annotations([entry.family for entry in changed.values()], self._path).check()
        entries = list((dict(enumerate(self._entries)) | changed).values())
        text = "[\n" + ",\n".join(entry.text for entry in entries) + "\n]\n"
        self._store(text.encode(errors="backslashreplace"))
        self._entries = entries
        self._index(home)

    def _about(self, pair: Pair) -> Iterator[tuple[_Entry, _Json]]:
        for entry in (self._entries[at] for at in sorted(self._mentions.get(pair, ()))):
            yield from ((entry, data) for found, data in entry.edges() if found == pair)

    def _index(self, at: int) -> None:
        for pair, _ in self._entries[at].edges():
            self._mentions.setdefault(pair, set()).add(at)

    def _parse(self, raw: _Json) -> _Entry:
        text = json.dumps(raw, ensure_ascii=False)
        # One node at a time, since the reader merges nodes that name the same word.
        lone = [{"nodes": [node], "edges": []} for node in raw["nodes"]]
        family, *nodes = parse_document([raw, *lone], self._path).families
        found = (self._lexicon.find(node.words[0]) for node in nodes)
        ids = (node["data"]["id"] for node in raw["nodes"])
        words = {name: each[0] for name, each in zip(ids, found, strict=True) if len(each) == 1}
        return _Entry(raw, text, family, words)

    def _read(self) -> bytes:
        try:
            return self._path.read_bytes()
        except FileNotFoundError:
            if self._path.parent.is_dir():
                return b""
            raise InputError("its folder does not exist", path=self._path) from None
        except OSError as error:
            raise InputError(f"cannot read this file: {error.strerror}", path=self._path) from None

    def _store(self, content: bytes) -> None:
        if self._read() != self._on_disk:
            raise InputError(
                "another program has changed this file, so this step was not saved",
                path=self._path,
                hint="Start annotating again to resume from what it holds now.",
            )
        with atomic_output(self._path) as temporary:
            temporary.write_bytes(content)
        self._on_disk = content


def _relations(entry: _Entry) -> set[Pair]:
    return {pair for pair, data in entry.edges() if data["source"] != data["target"]}


def _set_family(
    entry: _Entry,
    raw: _Json,
    decisions: Mapping[Pair, bool] | None,
    draft: Mapping[Pair, bool] | None,
) -> None:
    raw["annotated"] = decisions is not None
    for pair, data in entry.edges(raw):
        data[_STATE] = _LINES[decisions is None or decisions.get(pair, False)]
        data.pop(_DRAFT, None)
        if draft and pair in draft:
            data[_DRAFT] = _LINES[draft[pair]]


def _follow(
    entry: _Entry, raw: _Json, pairs: set[Pair], decisions: Mapping[Pair, bool] | None
) -> None:
    """Keep an entry that overlaps the family from contradicting it."""
    for pair, data in entry.edges(raw):
        if pair in pairs:
            data.pop(_DRAFT, None)
            if decisions and entry.family.annotated:
                raw["annotated"], data[_STATE] = True, _LINES[decisions[pair]]
