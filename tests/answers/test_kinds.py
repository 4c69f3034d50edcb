"""A kind of answer is whole, and the service knows it only through its folder and its widget."""

import re
from pathlib import Path
from typing import get_args

import pytest
from jinja2 import Environment, nodes

import grader
from grader.answers.kinds import KINDS, Part

ROOT = Path(grader.__file__).parent
PARTS = {each.model_fields["kind"].default: each for each in get_args(get_args(Part)[0])}


def test_every_folder_is_listed_with_its_part():
    folders = {path.parent.name for path in ROOT.glob("answers/kinds/*/kind.py")}
    assert folders == KINDS.keys() == PARTS.keys()


@pytest.mark.parametrize("name", KINDS)
def test_plugins_can_import_its_part_and_it_has_a_widget(name):
    assert PARTS[name].__name__ in grader.__all__
    text = (ROOT / "web" / "templates" / "kinds" / f"{name}.html").read_text("utf-8")
    macros = {macro.name for macro in Environment().parse(text).find_all(nodes.Macro)}
    assert {"boxes", "on_paper"} <= macros
    for script in re.findall(r'data-script="([\w/]+)"', text):
        assert (ROOT / "web" / "static" / f"{script}.js").exists()


def test_nothing_outside_a_kind_asks_for_it_by_name():
    """Number parts are the exception: the kit and the trial have checks for them alone."""
    others = [name for name in KINDS if name != "number"]
    classes = "|".join(PARTS[name].__name__ for name in others)
    naming = re.compile(rf"""\b({classes})\b|kind\W.{{0,12}}["']({"|".join(others)})["']""")
    files = [path for ending in ("py", "html", "js") for path in ROOT.rglob(f"*.{ending}")]
    outside = [path for path in files if "kinds" not in path.parts and path != ROOT / "__init__.py"]
    assert [path.name for path in outside if naming.search(path.read_text("utf-8"))] == []


def test_the_manuals_example_reads_and_marks():
    page = (ROOT.parent / "docs" / "extending" / "answer-kinds.md").read_text("utf-8")
    code = "".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL))
    made = {}
    exec(re.sub(r"from \S+order.part .*", "", code), made)
    part = made["OrderPart"](name="a", label="", steps=("Cut", "Sum"), key=(2, 1))
    kind = made["OrderKind"](part, grader.Rules())
    kind.validate({})
    statuses = [kind.mark(kind.read(text), None).status for text in (kind.key_text(), "1 2")]
    assert statuses == ["correct", "incorrect"]
