"""The public surface, a fact a line. Running this adds to surface.txt, and removes nothing."""

import dataclasses
import enum
import importlib
import inspect
from pathlib import Path

import typer

import derigraph
from derigraph.cli.app import app
from derigraph.query import ATTRIBUTES, OPERATORS, PATTERN_SETS
from derigraph.service import create_app

SNAPSHOT = Path(__file__).with_name("surface.txt")
PACKAGES = ("", ".drawing", ".formats", ".harmonise", ".induce", ".model", ".query", ".service")


def current():
    return {*library(), *command(typer.main.get_command(app), "derigraph"), *routes(), *language()}


def recorded():
    return set(SNAPSHOT.read_text(encoding="utf-8").splitlines())


def library():
    for package in (importlib.import_module(f"derigraph{name}") for name in PACKAGES):
        for name in package.__all__:
            yield from member(f"python {package.__name__}.{name}", getattr(package, name))


def member(name, value):
    yield name
    if inspect.isclass(value):
        fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
        own = (
            key for base in value.__mro__ if "derigraph" in base.__module__ for key in vars(base)
        )
        for key in {*own, *(field.name for field in fields)}:
            if not key.startswith("_"):
                inner = None if issubclass(value, enum.Enum) else getattr(value, key, None)
                yield from member(f"{name}.{key}", inner)
    elif inspect.isfunction(value):
        parameters = [p for p in inspect.signature(value).parameters.values() if p.name != "self"]
        for at, each in enumerate(parameters, 1):
            place = "keyword" if each.kind is each.KEYWORD_ONLY else f"#{at}"
            yield f"{name}({each.name}) {place}{' optional' * (each.default is not each.empty)}"


def command(node, name):
    yield f"command {name}"
    for parameter in node.params:
        if parameter.param_type_name == "option":
            kind = parameter.type_descriptor.annotation
            choices = list(kind) if isinstance(kind, enum.EnumType) else []
            for flag in (*parameter.opts, *parameter.secondary_opts):
                yield " ".join([f"command {name} {flag}", *["optional"] * (not parameter.required)])
                yield from (f"command {name} {flag} {choice}" for choice in choices)
    for inner, child in getattr(node, "commands", {}).items():
        yield from command(child, f"{name} {inner}")


def routes():
    schema = create_app(derigraph.open("unused")).openapi()
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            yield f"http {method} {path}"
            yield from (
                f"http {method} {path} {p['name']}" for p in operation.get("parameters", ())
            )
    for name, model in schema["components"]["schemas"].items():
        yield from (f"http json {name}.{key}" for key in model.get("properties", ()))


def language():
    yield from (f"query attribute {attribute.name}" for attribute in ATTRIBUTES)
    yield from (f"query operator {operator.symbol}" for operator in OPERATORS)
    yield from (f"query set @{name}" for name in PATTERN_SETS)


if __name__ == "__main__":
    SNAPSHOT.write_text("\n".join(sorted(recorded() | current())) + "\n", encoding="utf-8")
