"""Checks a finished figure, from its SVG alone, for text that cannot be read."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

from grader_structures.drawing.geometry import Box, arc
from grader_structures.drawing.lettering import SIZE, Run, text_box
from grader_structures.drawing.obstacles import Obstacles

# Coordinates are written to one decimal place.
_ROUNDING = 0.15


def overlaps(svg: str) -> list[str]:
    """A sentence for each label that touches a line or another label, or leaves the figure.

    It reads the SVG that `Figure` writes. Tints have no outline, so text may lie on them.
    """
    root = ElementTree.fromstring(svg)
    x, y, width, height = map(float, root.attrib["viewBox"].split())
    frame = Box(x, -y - height, x + width, -y)
    obstacles = Obstacles()
    for element in root.iter():
        if element.get("stroke") or not element.get("fill-opacity"):
            obstacles.add_line(_outline(element), float(element.get("stroke-width", 0)))

    # Discs are drawn last, and hide the lines behind the text that they hold.
    discs = [
        (_point(disc, "cx", "cy"), float(disc.attrib["r"]))
        for disc in root.iterfind(".//{*}circle[@class='paper']")
        if float(disc.attrib["r"]) > SIZE / 2
    ]
    errors: list[str] = []
    words_in: dict[Box, str] = {}
    for words, exact in text_boxes(root):
        box = exact.grown(-_ROUNDING, -_ROUNDING)
        errors += [
            f"{words!r} overlaps {words_in[other]!r}" for other in {*obstacles.boxes_in(box)}
        ]
        on_a_disc = any(
            all(abs(corner - centre) < radius for corner in box.corners) for centre, radius in discs
        )
        if any(obstacles.lines_in(box)) and not on_a_disc:
            errors.append(f"{words!r} is crossed by a line")
        if any(frame.nearest(corner) != corner for corner in box.corners):
            errors.append(f"{words!r} leaves the figure")
        obstacles.add_box(box)
        words_in[box] = words
    return errors


def text_boxes(root: ElementTree.Element) -> Iterator[tuple[str, Box]]:
    for element in root.iterfind(".//{*}text"):
        runs = [Run(element.text or "")]
        for span in element:
            runs += [
                Run(span.text or "", subscript="font-size" in span.attrib),
                Run(span.tail or ""),
            ]
        size = float(element.get("font-size", SIZE))
        yield "".join(element.itertext()), text_box(tuple(runs), size, _point(element, "x", "y"))


def _outline(element: ElementTree.Element) -> list[complex]:
    tag = element.tag.rpartition("}")[2]
    if "transform" in element.attrib or tag in {"path", "rect", "ellipse", "line"}:
        raise ValueError(f"This <{tag}> was not written by the drawing library")
    if tag == "circle":
        return arc(_point(element, "cx", "cy"), float(element.attrib["r"]))
    pairs = re.findall(r"(\S+),(\S+)", element.get("points", ""))
    points = [complex(float(x), -float(y)) for x, y in pairs]
    return points + points[:1] if tag == "polygon" else points


def _point(element: ElementTree.Element, x: str, y: str) -> complex:
    return complex(float(element.attrib[x]), -float(element.attrib[y]))
