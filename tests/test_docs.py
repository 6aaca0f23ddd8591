"""The README and every page under docs/ are held to the product.

A page's examples run in order, in a folder with a copy of sample_data/:

- `toml`: a scenario, a vessel, or some keys of a scenario. A first line `# NAME.toml` saves it.
- `python`: run, with the names of the page's earlier examples.
- `sh`, `bash`, `console` or no language: each `seaward` command is run, and must exit with 0, or as a
  comment `# exit N` says. `> FILE` saves its output. The lines under a `$ ` command must be in its output.
- `text` is for what is not to be run.
"""

import re
import shlex
import shutil
import typing
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
import typer
from markdown_it import MarkdownIt
from pydantic import BaseModel
from typer.testing import CliRunner

import app
import routing
from routing.folders import SAMPLES
from routing.passage.scenario import Point
from routing.result import ModelComparison, Record, Replan, Result
from routing.ship.vessel import Vessel, load_vessel
from routing.toml_files import Table, keys_of, parse_toml
from routing.weather.cyclones.track import Cyclone
from routing.weather.probe import Probe

ROOT = Path(__file__).resolve().parents[1]
PAGES = [
    path.relative_to(ROOT).as_posix() for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")))
]
ONLY_PARSED = ("serve", "forecast fetch")  # they never end, or need the network


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def tokens_of(page):
    return MarkdownIt().enable("table").parse(text_of(page))


def commands(command=None, words=()):
    """Each command and group, by its words."""
    command = command or typer.main.get_command(app.commands())
    found = {" ".join(words): command}
    for name, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, (*words, name))
    return found


def run_commands(block):
    output = None
    for line in block.replace("\\\n", " ").splitlines():
        typed = re.fullmatch(r"(\$ )?(?:\S*/)?seaward (.*)", line.strip())
        if typed:
            found = run_command(typed[2])
            output = found if typed[1] else None
        elif line.startswith("$ "):
            output = None
        elif output is not None:
            assert line.strip() in output


def run_command(line):
    words, saved_as = shlex.split(line, comments=True), None
    if words[-2:-1] == [">"]:
        *words, _, saved_as = words
    for name in ONLY_PARSED:
        if words[: len(name.split())] == name.split():
            commands()[name].make_context(name, words[len(name.split()) :])
            return None
    found = CliRunner().invoke(app.commands(), words, catch_exceptions=False)
    stated = re.search(r"# exit (\d+)", line)
    assert found.exit_code == (int(stated[1]) if stated else 0), f"seaward {line}\n{found.output}"
    if saved_as:
        Path(saved_as).write_bytes(found.stdout_bytes)
    return found.output


def load_toml(block):
    named = re.match(r"# (\S+\.toml)\n", block)
    path, tables = Path(named[1] if named else "example.toml"), parse_toml(block.encode(), "example")
    path.write_text(block, encoding="utf-8")
    if "hull" in tables:
        load_vessel(path.name, path.parent)
    elif "format" in tables:
        routing.load_scenario(path)
    else:
        routing.load_scenario(SAMPLES / "scenarios" / "dusavik-circuit.toml", tables)


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in (token for token in tokens_of(page) if token.type == "fence"):
        if block.info == "toml":
            load_toml(block.content)
        elif block.info == "python":
            exec(compile("\n" * (block.map[0] + 1) + block.content, ROOT / page, "exec"), names)
        elif block.info in ("", "sh", "bash", "console"):
            run_commands(block.content)


def anchors_of(page):
    tokens = tokens_of(page)
    headings = (tokens[at + 1].content for at, token in enumerate(tokens) if token.type == "heading_open")
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_relative_links_lead_somewhere(page):
    inline = (child for token in tokens_of(page) for child in token.children or [])
    for address in filter(None, (child.attrGet("href") or child.attrGet("src") for child in inline)):
        link = urlsplit(address)
        if not link.scheme:
            target = (ROOT / page).parent / unquote(link.path) if link.path else ROOT / page
            assert target.exists(), address
            assert not link.fragment or unquote(link.fragment) in anchors_of(target), address


@pytest.mark.parametrize("page", PAGES)
def test_the_files_that_are_named_exist(page):
    named = re.findall(
        r"`((?:routing|components|assets|benchmarks|scripts|tests|sample_data)/[\w./-]*)`", text_of(page)
    )
    assert [name for name in named if not (ROOT / name).exists()] == []
    assert page == "README.md" or f"({page})" in text_of("README.md")


def tables_of(page):
    """Each table, as its rows by the keys in their first cell."""
    tables = []
    for table in re.findall(r"^\|---.*\n((?:\|.*\n)+)", text_of(page), re.MULTILINE):
        rows = [[cell.strip() for cell in row.split("|")[1:-1]] for row in table.splitlines()]
        tables.append({key: row for row in rows for key in re.findall(r"`(\w+)`", row[0])})
    return tables


def kinds_in(annotation):
    yield annotation
    for inner in typing.get_args(annotation):
        yield from kinds_in(inner)


def models_in(*models, but=()):
    found = [*models]
    for model in found:
        for kind in (kind for field in model.model_fields.values() for kind in kinds_in(field.annotation)):
            if isinstance(kind, type) and issubclass(kind, BaseModel) and kind not in (*found, *but):
                found.append(kind)
    return found


def cases(pages):
    return [
        pytest.param(page, model, id=model.__name__) for page, models in pages.items() for model in models
    ]


RUN_KEYS = models_in(routing.Scenario, but=[Vessel])
RUN_FIELDS = models_in(Result, ModelComparison, Replan, Probe)
TYPED = [
    *cases({"docs/scenarios.md": RUN_KEYS, "docs/vessels.md": models_in(Vessel)}),
    *cases({"docs/passages.md": models_in(routing.Passage, but=[Vessel, Point, Cyclone])}),
    *cases({"docs/fleets.md": models_in(routing.Fleet, but=[Vessel, *RUN_KEYS])}),
]
PRINTED = cases(
    {
        "docs/results.md": RUN_FIELDS,
        "docs/passages.md": models_in(routing.PassageResult, but=RUN_FIELDS),
        "docs/fleets.md": models_in(routing.FleetResult, but=RUN_FIELDS),
    }
)


def own_keys(model):
    """Other kinds document only what they add to a supply run."""
    run = [*RUN_KEYS, *RUN_FIELDS]
    bases = [] if model in run else [base for base in model.__mro__ if any(base in m.__mro__ for m in run)]
    inherited = {key for base in bases if issubclass(base, Table | Record) for key in base.model_fields}
    return {key: field for key, field in keys_of(model).items() if key not in inherited}


def table_for(page, model):
    nearest = min(tables_of(page), key=lambda table: len(table.keys() ^ own_keys(model).keys()))
    assert nearest.keys() == own_keys(model).keys(), f"{page} needs a table of just these keys"
    return nearest


@pytest.mark.parametrize(("page", "model"), TYPED + PRINTED)
def test_every_key_and_keyword_is_documented(page, model):
    table_for(page, model)
    text = text_of(page) + text_of("docs/scenarios.md") * (page == "docs/results.md")
    for kind in (kind for field in own_keys(model).values() for kind in kinds_in(field.annotation)):
        if isinstance(kind, str):  # one of a Literal's
            assert re.search(f'`"?{kind}"?`', text), kind


@pytest.mark.parametrize(("page", "model"), TYPED)
def test_the_defaults_are_as_documented(page, model):
    for key, (_, stated, *_) in table_for(page, model).items():
        field = keys_of(model)[key]
        if isinstance(field.default, str | int | float):
            assert parse_toml(f"value = {stated.strip('`')}".encode(), key)["value"] == field.default, key
        elif (model, key) != (routing.Scenario, "name"):  # which the file's name fills in
            assert (stated == "required") == field.is_required(), key


def test_every_command_option_and_public_name_is_documented():
    found = commands()
    options = [name for command in found.values() for option in command.params for name in option.opts]
    wanted = [f"seaward {name}".strip() for name in found] + [
        name for name in options if name.startswith("--")
    ]
    wanted += [f"`{name}" for name in routing.__all__]
    text = text_of("docs/commands.md")
    assert [name for name in wanted if not re.search(rf"{name}(?![\w-])", text)] == []
