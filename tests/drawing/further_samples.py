"""Structures with curves, temperatures, misfits, slack bars, parabolic loads or plastic moments."""

from tests.drawing.samples import beam


def arch(shape="parabola", through=(12, 6), ends="AB", **extra):
    member = {"ends": list(ends), "curve": shape, "through": list(through), "EI": 5e4}
    return beam(24, members={"AB": member}, supports={"A": "pin", "B": "pin"}) | extra


def portal(properties, **extra):
    return beam(
        nodes={"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
        members={name: {"ends": list(name), **properties} for name in ("AB", "BC", "CD")},
        supports={"A": "fixed", "D": "fixed"},
        **extra,
    )


def braced_panel(**extra):
    bars = {
        name: {"ends": list(name), "kind": "bar", "EA": 2e5} for name in ("AB", "BC", "CD", "AD")
    }
    ties = {name: bars["AB"] | {"ends": list(name), "only": "tension"} for name in ("AC", "BD")}
    nodes = {"A": [0, 0], "B": [8, 0], "C": [8, 6], "D": [0, 6]}
    return beam(nodes=nodes, members=bars | ties, loads=[{"node": "D", "fx": 36}]) | extra


SAMPLES = {
    "loaded arch": arch(
        loads=[
            {"member": "AB", "wy": -7, "projected": True, "to": 12},
            {"member": "AB", "at": 5, "fy": -30},
            {"member": "AB", "at": 18, "mz": 45},
        ]
    ),
    "vault drawn from the right": arch(
        "circle",
        (12, 8),
        "BA",
        loads=[{"member": "AB", "wy": -3}, {"member": "AB", "at": 4, "fx": -11}],
    ),
    "three hinges": beam(
        nodes={"A": [0, 0], "C": [10, 5], "B": [20, 0]},
        members={
            "AC": {"ends": ["A", "C"], "curve": "parabola", "through": [5, 3.75]},
            "CB": {"ends": ["C", "B"], "curve": "parabola", "through": [15, 3.75]},
        },
        hinges=["C"],
        supports={"A": "pin", "B": "pin"},
        loads=[
            {"member": "CB", "wy": [-2, -9], "projected": True},
            {"member": "AC", "wx": 4, "to": 6},
        ],
    ),
    "parabolas": beam(
        loads=[
            {"member": "AB", "wy": [0, -3, -12], "to": 4},
            {"member": "AB", "wy": [5, -8, 2], "from": 5},
        ]
    ),
    "heated portal": portal(
        {"alpha": 1.2e-5, "depth": 0.45, "EI": 4e4},
        loads=[
            {"member": "BC", "temperature": [35, -5]},
            {"member": "BC", "wy": -6},
            {"member": "CD", "temperature": [25, 15]},
            {"member": "AB", "misfit": -0.004},
        ],
    ),
    "braced panel": braced_panel(),
    "plastic portal": portal(
        {"Mp": 90},
        loads=[{"node": "B", "fx": 25}, {"member": "BC", "at": 3, "fy": -50}],
        find={"factor": {"collapse": True}},
    ),
}
