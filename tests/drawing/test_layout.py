"""Whatever the arrangement, every given is written and can be read."""

from itertools import accumulate, pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader_structures.drawing import Figure, Symbol, Vehicle
from tests.drawing.samples import beam, words
from tests.support.collisions import overlaps

seeded = settings(derandomize=True, deadline=None, max_examples=40, database=None)
UNITS = {"f": "kN", "m": "kN·m", "w": "kN/m"}
SIZES = st.integers(1, 250)
SIGNS = st.sampled_from([-1, 1])
SUPPORTS = st.sampled_from(
    ["fixed", "pin", "roller", ["x", "rz"], {"incline": 30}, {"springs": {"y": 40, "rz": 9}}]
)


@st.composite
def chains(draw):
    """Members end to end, level or sloping, and the words that their loads call for."""
    steps = st.sampled_from([(6, 0), (4, 0), (9, 0), (4, 3), (3, -4), (0, 5)])
    runs = [complex(*step) for step in draw(st.lists(steps, min_size=1, max_size=4))]
    nodes = {"ABCDE"[k]: [p.real, p.imag] for k, p in enumerate(accumulate(runs, initial=0j))}
    names = list(nodes)
    members = {a + b: {"ends": draw(st.permutations([a, b]))} for a, b in pairwise(names)}
    loads, expected = [], set(names)
    for member, run in zip(members, runs, strict=True):
        for key in draw(
            st.lists(st.sampled_from(["fx", "fy", "mz", "wx", "wy"]), max_size=3, unique=True)
        ):
            size = draw(SIZES)
            load = {"member": member, key: size * draw(SIGNS)}
            if key[0] == "w":
                load["from"] = draw(st.integers(0, 2))
            else:
                load["at"] = draw(st.integers(1, 2 * round(abs(run)) - 1)) / 2
            loads.append(load)
            expected.add(f"{size} {UNITS[key[0]]}")
    supports = draw(st.dictionaries(st.sampled_from(names), SUPPORTS, min_size=1))
    return beam(nodes=nodes, members=members, supports=supports, loads=loads), expected


def width(svg):
    return int(ElementTree.fromstring(svg).get("width"))


@seeded
@given(chains())
def test_loaded_frames(chain):
    mapping, expected = chain
    svg = Figure(mapping).svg()
    assert overlaps(svg) == []
    assert expected <= set(words(svg))
    assert 520 <= width(svg) <= 620


@pytest.mark.slow
@seeded
@given(st.lists(st.tuples(SIZES, st.integers(5, 60)), min_size=1, max_size=9), st.integers(8, 60))
def test_trains(axles, span):
    loads, gaps = [load for load, _ in axles], [gap / 10 for _, gap in axles[1:]]
    sketch = Figure(beam(span)).vehicle(Vehicle(loads, gaps), numbered=True).svg()
    written = {text.split()[0] for text in words(sketch)}
    assert {str(load) for load in loads} <= written
    assert width(sketch) <= 620

    wheels = list(zip(accumulate(gaps, initial=1.0), loads, strict=True))
    figure = Figure(beam(span)).wheels(wheels, critical=0, numbers=range(1, len(loads) + 1))
    figure.resultant(span / 3, Symbol("R")).dimension([0, 1, span / 3, span])
    figure.graph([(0, 0), (1, 0.9), (span, 0)], "Line", ordinates=[x for x, _ in wheels])
    assert overlaps(sketch) == overlaps(figure.svg()) == []
