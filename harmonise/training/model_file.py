"""A trained model as JSON: numbers and names only, so that loading one runs no code."""

import json
from os import PathLike
from pathlib import Path
from typing import Final

from derigraph.harmonise.scoring.encoding import decode, encode, fraction
from derigraph.harmonise.training.fitting import Model
from derigraph.model.errors import InputError
from derigraph.output.files import atomic_output

FORMAT: Final = "derigraph-model"
VERSION: Final = 3
"""Version 2 adds the scorer ``blend``, and 3 its ``sibling_penalty``. Every earlier version gives
the same trees, so a feature or template never changes its meaning: a new meaning takes a new name.
"""

_REMEDY: Final = "Make one with `derigraph harmonise --annotations FILE --save-model MODEL.json`."


def save_model(model: Model, path: str | PathLike[str]) -> None:
    """Write a model, whole or not at all. The file holds all its weights, the shipped ones too.

    save_model(Harmonisation(network, annotations).model, "model.json")
    """
    document = {"format": FORMAT, "version": VERSION, "epsilon": model.epsilon}
    with atomic_output(Path(path)) as temporary:
        text = json.dumps(document | encode(model.scorer), ensure_ascii=False, indent=1)
        temporary.write_text(text + "\n", encoding="utf-8", newline="\n")


def load_model(path: str | PathLike[str]) -> Model:
    """The model that ``save_model`` wrote, or InputError if any value in it is unusable.

    forest = harmonise(network, model=load_model("model.json"))
    """
    path = Path(path)
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read this file: {error.strerror}", path=path) from None
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("this is not a Derigraph model", path=path, hint=_REMEDY)
    if (version := document.get("version")) not in range(1, VERSION + 1):
        cause = f"this model has format version {version!r}, and this release reads 1 to {VERSION}"
        raise InputError(cause, path=path, hint="Upgrade Derigraph, or train the model again.")
    try:
        return Model(decode(document), fraction(document["epsilon"]))
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"this model is damaged: {cause}", path=path, hint=_REMEDY) from None
