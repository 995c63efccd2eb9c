import json
import math
import pickle

import pytest

from derigraph.harmonise import Harmonisation, harmonise
from derigraph.harmonise.training.model_file import load_model, save_model
from derigraph.model.errors import InputError
from support.networks import annotations, candidates_of, invented_families

FAMILIES = invented_families(12)
STRANGERS = candidates_of(invented_families(5, seed=1))


def saved(path, method="default"):
    model = Harmonisation(candidates_of(FAMILIES), annotations(*FAMILIES), method=method).model
    save_model(model, path)
    return model


@pytest.mark.parametrize(
    "method", ["default", "label-free", "decision-tree", "pos-baseline", "longest-shorter-base"]
)
def test_a_saved_model_gives_the_same_trees_and_scores(tmp_path, method):
    model = saved(tmp_path / "model.json", method)
    loaded = load_model(tmp_path / "model.json")
    assert loaded == model
    assert harmonise(STRANGERS, model=loaded) == harmonise(STRANGERS, model=model)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 4}, "format version 4"),
        ({"format": "other"}, "not a Derigraph model"),
        ({"epsilon": 7}, "not from 0 to 1"),
        ({"scorer": "eval"}, "no scorer 'eval'"),
        ({"scorer": "classifier"}, "'name' is missing"),
        ({"linear": {"cues": {"similarity": [1]}, "traits": {}}}, "needs 3 weights"),
        ({"linear": {"cues": {"luck": [1, 2, 3]}, "traits": {}}}, "no feature or template 'luck'"),
        ({"linear": {"cues": {"similarity": [1, 2, math.nan]}, "traits": {}}}, "not a usable"),
        ({"correction": {"cues": {}, "traits": {"rule": {"a": "b"}}}}, "not a usable number"),
        ({"correction": []}, "damaged"),
        ({"inputs": ["luck"]}, "no feature 'luck'"),
        ({"inputs": ["similarity"]}, "needs 2 rows"),
        ({"inputs": ["similarity"], "passes": [[["1 2", "3 4"]]]}, "one output"),
        ({"inputs": ["similarity"], "passes": [[["1", "x"]]]}, "damaged"),
        ({"passes": []}, "at least one pass"),
    ],
)
def test_a_damaged_model_is_refused(tmp_path, change, message):
    path = tmp_path / "model.json"
    saved(path)
    path.write_text(json.dumps(json.loads(path.read_bytes()) | change), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        load_model(path)


def test_a_pickle_is_not_a_model(tmp_path):
    (tmp_path / "model.pkl").write_bytes(pickle.dumps({"format": "derigraph-model"}))
    with pytest.raises(InputError, match="not a Derigraph model"):
        load_model(tmp_path / "model.pkl")
