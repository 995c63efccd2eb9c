"""Stores for tests, and small forests to put in them."""

import derigraph
from derigraph.model.forest import Forest, Row

ENGINES = ("ladybug", "neo4j")


def empty_store(request, tmp_path_factory):
    """Yield a location on the engine that is the fixture's parameter, and empty it afterwards."""
    if request.param == "ladybug":
        yield str(tmp_path_factory.mktemp("store") / "store.db")
        return
    address = request.getfixturevalue("neo4j_server").address
    yield address
    with derigraph.open(address) as db:
        for resource in db.resources():
            db.drop(resource.name)


def forest(outline):
    """From lines of ``lemma POS``, indented under their parents, and perhaps ``| column=text``."""
    rows, path, tree = [], [], -1
    for line in filter(str.strip, outline.splitlines()):
        indent = len(line) - len(line.lstrip())
        path = [(at, id) for at, id in path if at < indent]
        if not path:
            tree, first = tree + 1, len(rows)
        word, *extras = line.strip().split(" | ")
        lemma, _, pos = word.partition(" ")
        id, parent = f"{tree}.{len(rows) - first}", path[-1][1] if path else ""
        row = Row(id, lemma, lemma, pos, "", "", parent, parent and "Type=Derivation", "", "{}")
        rows.append(row._replace(**dict(extra.split("=", 1) for extra in extras)))
        path.append((indent, id))
    return Forest.from_rows(rows)


def add(db, name, outline, **metadata):
    """Load an outline under a name, in place of anything that has it."""
    return db.add(forest(outline), derigraph.Metadata(name, **metadata), replace=True)
