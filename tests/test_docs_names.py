"""What the manual names exists, and each command, attribute and public name is in the manual."""

import inspect
import pkgutil
import re

import pytest
import typer

import derigraph
from derigraph import drawing, formats, harmonise, induce
from derigraph.cli.app import app
from derigraph.query import ATTRIBUTES, EDGE_KEYS, LIMITS, OPERATORS
from derigraph.query.advice import parse
from derigraph.service import create_app
from support.data import ROOT
from support.manual import BLOCK, PAGES, commands_in, text_of

OTHER_PROGRAM = re.compile(r"(\w+=\S+ )*(curl|docker|make|pip|pytest|python|ulimit|bench/)")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def code_in(text):
    """What stands between backticks, outside the blocks."""
    return re.findall(r"`([^`]+)`", BLOCK.sub("", text))


def commands_shown(page, *languages):
    """The commands in a page's blocks of these languages, each on one line."""
    for language, _, block in BLOCK.findall(text_of(page)):
        if language in languages:
            lines = block.replace("\\\n", "").splitlines()
            yield from (c for c, _ in commands_in(block)) if language == "console" else lines


def flags_by_command(command, name="derigraph"):
    flags = {name: {flag for each in command.params for flag in each.opts + each.secondary_opts}}
    for part, subcommand in getattr(command, "commands", {}).items():
        flags |= flags_by_command(subcommand, f"{name} {part}")
    return flags


@pytest.fixture(scope="module")
def flags():
    return flags_by_command(typer.main.get_command(app))


@pytest.fixture(scope="module")
def routes(tmp_path_factory):
    """Each path of the service, with the names of its parameters by GET or POST."""
    with derigraph.open(tmp_path_factory.mktemp("empty")) as db:
        api = create_app(db).openapi()
    found = {"/openapi.json": set()}
    for path, methods in api["paths"].items():
        found[path] = {each["name"] for each in methods["get"].get("parameters", ())}
        for schema in re.findall(r"schemas/(\w+)", str(methods.get("post", {}).get("requestBody"))):
            found[path] |= api["components"]["schemas"][schema]["properties"].keys()
    return found


@each_page
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", BLOCK.sub("", text_of(page)))
    for name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.+)", text_of(target))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    listed = text_of(ROOT / "README.md").partition("## Manual")[2]
    assert [page for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in listed] == []


def test_the_source_files_exist():
    paths = [path.as_posix() for path in ROOT.glob("[!.]*/**/*.py")]
    code = " ".join(code for page in PAGES for code in code_in(text_of(page)))
    named = re.findall(r"[\w/]+\.py\b", code)
    assert [name for name in named if not any(path.endswith(f"/{name}") for path in paths)] == []


@each_page
def test_the_flags_exist(page, flags):
    scripts = re.findall(r"bench/\w+\.py", text_of(page))
    of_scripts = re.findall(r'"(--[\w-]+)"', "".join(text_of(ROOT / name) for name in scripts))
    lines = (*code_in(text_of(page)), *commands_shown(page, "sh"))
    for code in (part for line in lines for part in line.split(" && ")):
        if not OTHER_PROGRAM.match(code):
            spelt_out = f"derigraph {code.removeprefix('derigraph ')} "
            command = max((name for name in flags if spelt_out.startswith(f"{name} ")), key=len)
            known = {"--help", *of_scripts}
            known.update(*(flags[name] for name in flags if name.startswith(command)))
            assert set(re.findall(r"(?<![\w-])--\w[\w-]*", code)) <= known, code


def test_every_command_has_an_example_that_runs(flags):
    run = " ".join(command for page in PAGES for command in commands_shown(page, "console"))
    assert [name for name in flags if not re.search(rf"{name}(?![\w-])", run)] == []


def test_the_routes_and_their_parameters_exist(routes):
    named = (code for page in PAGES for code in code_in(text_of(page)) if code.startswith("/api/"))
    assert [path for path in named if path not in routes] == []
    rows = re.findall(r"(?m)^\| `(/.*?)`.*?\|(.*?)\|", text_of("reference/routes.md"))
    assert len(rows) > 15
    for path, cell in rows:
        # Brackets hold a parameter's values.
        shown = re.findall(r"`(\w+)…?`", re.sub(r"\(.*?\)", "", cell))
        assert set(shown) <= routes[path], path


@each_page
def test_the_dotted_names_exist(page):
    for code in code_in(text_of(page)):
        for name in re.findall(r"\bderigraph(?:\.(?!db\b)\w+)+", code):
            pkgutil.resolve_name(name)
        if name := re.match(r"([A-Z][a-z]\w+)\.(\w+)", code):
            assert name[1] not in derigraph.__all__ or name[2] in members(name[1]), code


def members(class_name):
    kind = getattr(derigraph, class_name)
    fields = (name for base in kind.__mro__ for name in vars(base).get("__annotations__", ()))
    return {*dir(kind), *fields}


def test_the_names_of_the_library_exist():
    """Each call on the page fits a function of that name, and each bare name is something's."""
    modules = (derigraph, drawing, formats, harmonise, induce)
    public = [(name, getattr(module, name)) for module in modules for name in module.__all__]
    classes = [kind for _, kind in public if inspect.isclass(kind)]
    public += [member for kind in classes for member in inspect.getmembers(kind)]
    functions = [
        (n, {*inspect.signature(f).parameters}) for n, f in public if inspect.isfunction(f)
    ]
    names = {name for name, _ in public}.union(*(parameters for _, parameters in functions))
    names.update(*(vars(base).get("__annotations__", ()) for c in classes for base in c.__mro__))
    for code in code_in(text_of("reference/library.md")):
        if call := re.fullmatch(r"(?:\w+\.)?(\w+)\((.*)\)", code):
            shown = set(re.findall(r"(?:^|, )(\w+)", call[2]))
            assert any(name == call[1] and shown <= taken for name, taken in functions), code
        elif name := re.fullmatch(r"(\w+)(=.*)?", code):
            assert name[1] in {*names, "derigraph"}


def test_the_query_language_is_documented_whole():
    page = text_of("reference/queries.md")
    names = [each.name + "KEY" * each.name.endswith("/") for each in ATTRIBUTES]
    for name in (*names, *EDGE_KEYS, *(operator.symbol for operator in OPERATORS)):
        assert f"`{name}`" in page
    for limit in LIMITS:
        assert f"{limit.most:,} {limit.of}" in page
    examples = re.findall(r"(?m)^\| `(\[.*?)` \|", page)
    assert len(examples) > 10
    for example in examples:
        parse(example.replace(r"\|", "|"))


def test_the_library_is_documented_whole():
    methods = [name for name in vars(derigraph.Database) if not name.startswith("_")]
    page = text_of("reference/library.md")
    assert [
        name for name in (*derigraph.__all__, *methods) if not re.search(rf"[`.]{name}\b", page)
    ] == []
