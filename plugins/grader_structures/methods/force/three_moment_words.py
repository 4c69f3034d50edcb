"""What a solution says of the three-moment equation."""

from collections.abc import Iterable, Iterator, Sequence

from grader_structures.methods.equilibrium.level_beam import LevelBeam
from grader_structures.methods.expressions import Expression, total
from grader_structures.methods.notation import display, listed, movement
from grader_structures.methods.worksheet import Worksheet
from grader_structures.methods.writing import figure

LOAD_TERM = (
    r"A span's load term is $T = 6A\overline{x}/L$. Here $A$ is the area of its sagging moment "
    r"diagram when it is simply supported, and $\overline{x}$ is the distance from the far end to "
    "that area's centroid."
)
REACTIONS = (
    "Start from $R^0$, the reaction with every span simply supported. A load on an overhang or "
    "over a support all goes to that support. The moments on each span then add "
    r"$(M_\text{far} - M_\text{near})/L$."
)


def setting(beam: LevelBeam) -> str:
    if any(map(beam.thermal_curvature, beam.members)):
        return f"{LOAD_TERM} Count $EI$ times the curvature from heat as part of that diagram."
    return LOAD_TERM


def outline(beam: LevelBeam, fixed: Sequence[str]) -> Iterator[str]:
    settlements, units = beam.structure.loads_by_kind.settlements, beam.sheet.units
    moves = any(each.dy or each.rz for each in settlements)
    yield (
        "Take a support Y with neighbours X and Z. Let span 1 be XY and span 2 be YZ, with "
        "rigidities $n_1 EI$ and $n_2 EI$, and write $l = L/n$. With sagging positive, the slope "
        "is continuous at Y if"
    )
    yield "$$l_1 M_X + 2(l_1 + l_2) M_Y + l_2 M_Z$$"
    yield display("", r"-\frac{T_1}{n_1} - \frac{T_2}{n_2}" + (" + S" if moves else ""))
    yield f"{LOAD_TERM} The far end is the one **away from** Y."
    if moves:
        yield r"If Y sinks $\delta_1$ more than X and $\delta_2$ more than Z,"
        yield display("S", r"6EI\left(\frac{\delta_1}{L_1} + \frac{\delta_2}{L_2}\right)")
    for each in settlements:
        name, size = beam.words(beam.nodes[each.node]), abs(each.dy)
        if size:
            far = movement(size, units.length)
            yield f"Support {name} {'sinks' if each.dy < 0 else 'rises'} by ${far}$."
        if each.rz:
            yield (
                rf"Support {name} turns anticlockwise by $\theta = {figure(each.rz)}$. That adds "
                r"$6EI\theta$ to $S$ for a span on its left, and $-6EI\theta$ for one on its right."
            )
    if fixed:
        yield (
            f"The beam is fixed at {listed(fixed)}. Imagine a span of no length beyond a fixed "
            "end, and write the equation there too."
        )


def check(sheet: Worksheet, reactions: Iterable[Expression]) -> str:
    load = total(reactions).value
    return (
        f"As a check, the reactions add up to the whole load, ${figure(load, sheet.units.force)}$."
    )
