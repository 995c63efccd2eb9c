from dataclasses import fields

import pytest
import yaml

from derigraph import DerigraphError
from derigraph.service.settings import Settings, variable
from support.data import ROOT


def test_a_flag_beats_the_environment_which_beats_the_default(monkeypatch):
    for name, value in {"PORT": "81", "HOST": "::1", "TIMEOUT": "2.5", "ROOT_PATH": ""}.items():
        monkeypatch.setenv(f"DERIGRAPH_{name}", value)
    assert Settings.from_environment(port=82, host=None) == Settings(
        port=82, host="::1", timeout=2.5
    )


@pytest.mark.parametrize("value", ["soon", "0", "-1", "nan", "inf"])
def test_a_bad_value_is_refused_by_its_name(monkeypatch, value):
    monkeypatch.setenv("DERIGRAPH_TIMEOUT", value)
    with pytest.raises(DerigraphError, match="DERIGRAPH_TIMEOUT must be"):
        Settings.from_environment()


@pytest.mark.parametrize("setting", fields(Settings), ids=lambda setting: setting.name)
def test_every_setting_is_documented(setting):
    default = "none" if setting.default == "" else f"`{setting.default}`"
    row = f"| `{variable(setting.name)}` | {default} | {setting.metadata['meaning']} |"
    assert row in (ROOT / "docs/how-to/deployment.md").read_text(encoding="utf-8")


def test_every_route_is_documented(client):
    manual = (ROOT / "docs/reference/routes.md").read_text(encoding="utf-8")
    paths = {path.removesuffix("/export") for path in client.get("/openapi.json").json()["paths"]}
    assert [path for path in paths if f"`{path}`" not in manual] == []


def test_compose_publishes_only_the_page_on_loopback_and_has_no_password():
    services = yaml.safe_load((ROOT / "docker/compose.yaml").read_bytes())["services"]
    (published,) = (port for each in services.values() for port in each.get("ports", ()))
    assert published.startswith("127.0.0.1:")
    assert services["web"]["environment"]["NEO4J_PASSWORD"].startswith("${NEO4J_PASSWORD:?")
    assert services["neo4j"]["environment"]["NEO4J_AUTH"].startswith("neo4j/${NEO4J_PASSWORD:?")
