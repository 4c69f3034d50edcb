"""Which members of a truss carry nothing under one load?"""

from grader import Choice, ChoicePart, Part
from grader_structures import solve
from grader_structures.methods.notation import Units, listed, paragraphs
from grader_structures.problems.trusses.trusses import Truss, idle_bars, tex_name

_NOTHING = 1e-9


def part(truss: Truss, loaded: str, units: Units) -> Part:
    """The choice is among the verticals and the members that meet at a support."""
    offered = sorted(
        (
            bar
            for bar, ends in truss.bars.items()
            if truss.kind(bar) == "vertical" or {"L0", truss.roller} & {*ends}
        ),
        key=truss.middle,
    )
    forces = solve(
        {
            **truss.structure(units),
            "loads": [{"node": loaded, "fy": -1}],
            "find": {bar: {"axial": bar} for bar in offered},
        }
    )
    return ChoicePart(
        name="zero_force_members",
        label=f"The members that carry no force if a downward load at ${tex_name(loaded)}$ is the "
        "only load on the truss, with no dead load",
        choices=tuple(Choice(value=bar, label=f"${tex_name(bar)}$") for bar in offered),
        key=tuple(bar for bar in offered if abs(forces[bar]) < _NOTHING),
        many=True,
    )


def step(truss: Truss, loaded: str) -> tuple[str, str]:
    """Its title and its text."""
    lines = []
    for bar, joint in idle_bars(truss, [loaded]).items():
        others = [
            f"${tex_name(b)}$" for b, ends in truss.bars.items() if joint in ends and b != bar
        ]
        others += ["the reaction"] if joint in ("L0", truss.roller) else []
        lines.append(
            f"- {listed(others)} are in line at ${tex_name(joint)}$, so ${tex_name(bar)}$ "
            "carries nothing."
        )
    return "Find the members that carry nothing", paragraphs(
        "Where all the other forces at a joint lie on one line, a member off that line has "
        f"nothing to balance. With the load at ${tex_name(loaded)}$:",
        "\n".join(lines),
        "Every other member carries some force.",
    )
