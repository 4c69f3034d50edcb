import shutil
import string
from xml.etree import ElementTree

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from grader_structures.drawing import Figure, Symbol
from grader_structures.mechanics import parse
from grader_structures.report import report_html
from tests.drawing.samples import beam, every_sign, pratt
from tests.support.collisions import text_boxes

CHROMIUM = shutil.which("chromium")
pytestmark = [
    pytest.mark.server,
    pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on PATH"),
]
QUIET = [
    *("--disable-gpu", "--disable-quic", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync", "--no-first-run"),
]


@pytest.fixture(scope="module")
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


def test_text_takes_no_more_room_than_is_allowed_for(chromium):
    figure = Figure(every_sign())
    alphabet = string.ascii_letters + string.digits + string.punctuation + "·×−°²Δθδé"
    texts = [letter * 6 for letter in alphabet] + ["4.789×10⁻¹¹", Symbol("M", "max", " = 5 kN·m")]
    for index, text in enumerate([*texts, *map(Symbol, "fjWVT")]):
        figure.label((index % 10, -3 - index // 10), text)
    svg = figure.svg()
    page = chromium.new_page()
    page.set_content(svg)
    drawn = page.eval_on_selector_all(
        "text", "all => all.map(t => t.getBBox()).map(b => [b.x, b.y, b.width, b.height])"
    )
    allowed = list(text_boxes(ElementTree.fromstring(svg)))
    assert len(allowed) > len(texts)
    # Chromium rounds a font's ascent and descent to whole pixels.
    too_big = [
        text
        for (text, box), (x, y, width, height) in zip(allowed, drawn, strict=True)
        if x < box.left - 0.5
        or x + width > box.right + 0.5
        or -y > box.top + 0.5
        or -y - height < box.bottom - 0.5
    ]
    assert too_big == []


@pytest.mark.parametrize(
    ("mapping", "scheme"),
    [(pratt(12), "dark"), (beam(loads=[{"member": "AB", "wy": -1234.5}]), "light")],
)
def test_the_report_suits_a_phone(chromium, mapping, scheme):
    page = chromium.new_page(viewport={"width": 360, "height": 700}, color_scheme=scheme)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.set_content(report_html(parse(mapping), "Bridge"))
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    paper = page.evaluate("getComputedStyle(document.body).backgroundColor")
    assert page.eval_on_selector(".paper", "shape => getComputedStyle(shape).fill") == paper
    assert [fault["id"] for fault in Axe().run(page).response["violations"]] == []
    assert requests == []
