"""What can be known of the image without building it."""

import tomllib
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]


def test_the_image_is_built_from_every_folder_of_the_package():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    folders = settings["tool"]["setuptools"]["package-dir"].values()
    rules = (ROOT / "docker/Dockerfile.dockerignore").read_text(encoding="utf-8").splitlines()
    assert [folder for folder in folders if f"!{folder}" not in rules] == []


def test_web_and_load_share_an_image_that_is_never_fetched():
    services = yaml.safe_load((ROOT / "docker/compose.yaml").read_bytes())["services"]
    images = {(services[name]["image"], services[name]["pull_policy"]) for name in ("web", "load")}
    assert images == {("derigraph", "never")}
