"""Small resources of two languages, whose shares and scopes differ."""

from support.stores import add


def verbs(number, suffixed, converted=0):
    """An outline of verbs, of which some have a noun in -er and some a converted noun."""
    children = ["  {}er NOUN | relation=Suffix=er&Type=Derivation\n"] * suffixed
    children += ["  {} NOUN | relation=Type=Conversion\n"] * converted
    children += [""] * (number - len(children))
    return "".join(f"walk{n} VERB\n{child.format(f'walk{n}')}" for n, child in enumerate(children))


def add_languages(db):
    add(db, "cs-a", verbs(10, suffixed=2), lang="ces")
    add(db, "cs-b", verbs(10, suffixed=4, converted=2), lang="Czech")
    add(db, "de", verbs(10, suffixed=1), lang="de")
    add(db, "de-rich", verbs(10, suffixed=5), lang="de", history='enrich: from "de", with links')
    add(db, "nowhere", verbs(10, suffixed=9))
