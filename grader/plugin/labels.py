"""Estimates where an SVG's text lies, to tell when labels collide or leave the figure.

Widths are estimated a little short, so that a complaint is seldom false. Text is taken to run on
one line from its `x` and `y`.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple
from xml.etree import ElementTree

# Points are complex numbers.
Transform = Callable[[complex], complex]

_NARROW = " .,:;'′!|()[]·-fijlrtI"
_NARROW_EMS, _USUAL_EMS, _HEIGHT_EMS = 0.25, 0.52, 0.72
_SHARE_BEFORE_X = {"middle": 0.5, "end": 1.0}
_SHARE_BELOW_Y = {"middle": 0.5, "central": 0.5, "hanging": 1.0}
_INHERITED = ("font-size", "text-anchor", "dominant-baseline")


class _Label(NamedTuple):
    words: str
    left: float
    top: float
    right: float
    bottom: float


def _numbers(text: str) -> list[float]:
    return [float(each) for each in re.findall(r"-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", text)]


def _first(attributes: Mapping[str, str], name: str, default: float = 0.0) -> float:
    return [*_numbers(attributes.get(name, "")), default][0]


def _size(attributes: Mapping[str, str], outer: float) -> float:
    text = attributes.get("font-size", "")
    unit = outer if text.endswith("em") else outer / 100 if text.endswith("%") else 1
    return _first(attributes, "font-size", outer / unit) * unit


def _moved(point: complex, kind: str, values: list[float]) -> complex:
    a, b, c, d, e, f = [*values, 0, 0, 0, 0, 0, 0][:6]
    x, y = point.real, point.imag
    if kind == "rotate":
        turn = complex(math.cos(math.radians(a)), math.sin(math.radians(a)))
        return complex(b, c) + (point - complex(b, c)) * turn
    return {
        "translate": complex(x + a, y + b),
        "scale": complex(x * a, y * (b or a)),
        "matrix": complex(a * x + c * y + e, b * x + d * y + f),
    }.get(kind, point)


def _ems(text: str | None) -> float:
    return sum(_NARROW_EMS if letter in _NARROW else _USUAL_EMS for letter in text or "")


def _labels(
    element: ElementTree.Element, style: dict[str, str], outer: Transform
) -> Iterator[_Label]:
    size = _size(element.attrib, float(style["font-size"]))
    style = style | {k: v for k, v in element.attrib.items() if k in _INHERITED}
    style["font-size"] = str(size)

    def transform(point: complex) -> complex:
        for kind, values in re.findall(r"(\w+)\s*\(([^)]*)\)", element.get("transform", ""))[::-1]:
            point = _moved(point, kind, _numbers(values))
        return outer(point)

    if element.tag.rpartition("}")[2] != "text":
        for child in element:
            yield from _labels(child, style, transform)
    elif words := "".join(element.itertext()).strip():
        width = size * _ems((element.text or "").lstrip()) + sum(
            _size(span.attrib, size) * _ems(span.text) + size * _ems((span.tail or "").strip())
            for span in element
        )
        height = size * _HEIGHT_EMS
        x, y = (_first(element.attrib, k) + _first(element.attrib, f"d{k}") for k in "xy")
        x -= width * _SHARE_BEFORE_X.get(style.get("text-anchor", ""), 0)
        y += height * _SHARE_BELOW_Y.get(style.get("dominant-baseline", ""), 0)
        corners = [transform(complex(x + dx, y - dy)) for dx in (0, width) for dy in (0, height)]
        xs, ys = [each.real for each in corners], [each.imag for each in corners]
        yield _Label(words, min(xs), min(ys), max(xs), max(ys))


def _parse(svg: str) -> ElementTree.Element:
    return ElementTree.fromstring(svg.replace("&nbsp;", " "))


def words(svg: str) -> list[str]:
    """The text of each label."""
    return [" ".join(text.itertext()) for text in _parse(svg).iterfind(".//{*}text")]


def errors(svg: str) -> Iterator[str]:
    """A sentence for each label that overlaps another or leaves the figure."""
    root = _parse(svg)
    frame = _numbers(root.get("viewBox", ""))
    if len(frame) != 4:
        yield "it has no viewBox, so it cannot be scaled to the page"
        return
    x, y, width, height = frame
    labels = list(_labels(root, {"font-size": "16"}, lambda point: point))
    for each in labels:
        if each.left < x or each.top < y or each.right > x + width or each.bottom > y + height:
            yield f"{each.words!r} leaves the figure"
    for a, b in combinations(labels, 2):
        if a.left < b.right and b.left < a.right and a.top < b.bottom and b.top < a.bottom:
            yield f"{a.words!r} overlaps {b.words!r}"
