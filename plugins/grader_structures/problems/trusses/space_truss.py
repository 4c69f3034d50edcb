"""What are the reactions and the bar forces of a small space truss?"""

from typing import Any, Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Value
from grader_structures import solve
from grader_structures.drawing import Figure
from grader_structures.methods.notation import UNITS, UnitSystem, paragraphs
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair
from grader_structures.problems.trusses import space_parts, space_steps
from grader_structures.problems.trusses.bar_parts import are_clear
from grader_structures.problems.trusses.space_trusses import BASE, LEGS, worked

Arrangement = Literal["tetrahedron", "pyramid"]
Ask = Literal["vertical reactions", "horizontal reactions", "legs", "base bars"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)

# Every coordinate is a whole number of these.
_GRID = {"SI": 0.5, "US": 2.0}
# From, to and step.
_LOADS = {"SI": (15, 90, 5), "US": (5, 30, 1)}


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement),
        title="Trusses",
        description="A pyramid has a fourth base joint, which carries a load and has no support.",
    )
    parts: tuple[Ask, ...] = Field(
        _ALL_PARTS, title="Parts", description="Each asks for three forces."
    )


class Givens(Value):
    """Joint a is the origin. `b` is (x, z), `c` is x, and `load` acts at the apex `d`.

    A pyramid's joint e has the z of b; `e` is its x and its downward load.
    """

    units: UnitSystem
    b: tuple[float, float]
    c: float
    d: tuple[float, float, float]
    load: tuple[float, float, float]
    held_along_x: Literal["a", "b"] = "b"
    e: tuple[float, float] | None = None
    parts: tuple[Ask, ...] = _ALL_PARTS


class SpaceTruss(ProblemType[Options, Givens]):
    title = "Forces in a space truss"
    summary = "Find the reactions and bar forces of a tetrahedron or a pyramid, joint by joint."
    topic = "Trusses"
    options = Options
    mistakes = space_parts.SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        pyramid = draw.choice(options.arrangements) == "pyramid"
        grid, loads = _GRID[options.units], _LOADS[options.units]
        held: Literal["a", "b"] = "a" if draw.integer(0, 1) else "b"

        def propose() -> Givens:
            c, width = draw.integer(10, 14), draw.integer(6, 9)
            # Joints keep apart in x, so that none hides another in the elevation.
            b, d, e = sorted(draw.sample(range(2, c - 1), 3))
            if not pyramid:
                b, d = draw.sample(range(3, c - 2), 2)
            return Givens(
                units=options.units,
                b=(grid * b, grid * width),
                c=grid * c,
                d=(grid * d, grid * draw.integer(6, 10), grid * draw.integer(2, width - 2)),
                load=(draw.choice([1, -1]) * draw.number(*loads), -draw.number(*loads), 0),
                held_along_x=held,
                e=(grid * e, draw.number(*loads)) if pyramid else None,
                parts=options.parts,
            )

        return first_fair(propose, _is_fair)

    def present(self, givens: Givens) -> Presentation:
        structure, units = _structure(givens), UNITS[givens.units]
        shape, base = ("pyramid", "abec") if givens.e else ("tetrahedron", "abc")
        return Presentation(
            statement=paragraphs(
                f"The space truss shown is a {shape}. A leg runs from the apex d to each corner of "
                f"the level base {base}. "
                + "Bar bc braces the base, and e has no support. "
                * bool(givens.e)
                + "Its joints are ball joints, and its own weight is negligible. The origin is "
                "joint a. In the elevation, x is to the right, y is up and z is toward you. In the "
                "plan, z runs down the page.",
                f"Six links hold {space_steps.links(structure)}. The loads are "
                f"{space_steps.loads(structure, units)}.",
                "Take **tension as positive**, and a reaction as positive when it acts on the "
                "truss in the positive direction of its axis.",
            ),
            figure=Figure(structure).svg(),
            description=space_steps.describe(structure, units),
        )

    def solve(self, givens: Givens) -> Solution:
        structure, units = _structure(givens), UNITS[givens.units]
        statics, unit = worked(structure), units.force
        find = {name: {"reaction": j, "dof": axis} for name, (j, axis) in statics.reactions.items()}
        structure["find"] = find | {f"F_{bar}": {"axial": bar} for bar in statics.bars}
        keys = solve(structure)
        upright = worked(_structure(givens.model_copy(update={"load": (0, givens.load[1], 0)})))
        groups = {
            "vertical reactions": [*space_parts.reactions(statics, upright, "y", keys, unit)],
            "horizontal reactions": [*space_parts.reactions(statics, upright, "xz", keys, unit)],
            "legs": [*space_parts.forces(statics, LEGS, keys, unit)],
            "base bars": [*space_parts.forces(statics, BASE, keys, unit)],
        }
        steps = [space_steps.reactions(statics, units)]
        if {"legs", "base bars"} & {*givens.parts}:
            steps.append(space_steps.projections(statics, units))
            steps += space_steps.joints(statics, structure, units)
        return Solution(parts=asked(groups, givens.parts), steps=tuple(steps), structure=structure)


def _structure(givens: Givens) -> dict[str, Any]:
    (x, z), bars = givens.b, [*BASE, *LEGS]
    nodes = {"a": [0.0, 0.0, 0.0], "b": [x, 0.0, z], "c": [givens.c, 0.0, 0.0], "d": [*givens.d]}
    components = zip(("fx", "fy", "fz"), givens.load, strict=True)
    loads = [{"node": "d", **{key: force for key, force in components if force}}]
    if givens.e:
        nodes["e"] = [givens.e[0], 0.0, z]
        bars += ["be", "ce", "de"]
        loads.append({"node": "e", "fy": -givens.e[1]})
    supports = {"a": ["y", "z"], "b": ["y"], "c": ["y", "z"]}
    supports[givens.held_along_x].insert(0, "x")
    return {
        "units": UNITS[givens.units].name,
        "nodes": nodes,
        "members": {bar: {"ends": [*bar], "kind": "bar"} for bar in bars},
        "supports": supports,
        "loads": loads,
    }


def _is_fair(givens: Givens) -> bool:
    if not _is_legible(givens):
        return False
    statics = worked(_structure(givens))
    shown = [*givens.b, givens.c, *givens.d, *map(abs, givens.load), *(givens.e or ())]
    # The one link along x takes the whole of the load along x, which is no giveaway.
    worked_out = [statics[name] for name in statics.equations if not name.endswith("x")]
    return are_clear(statics, statics.equations, 0.04) and are_unseen(worked_out, shown)


def _is_legible(givens: Givens) -> bool:
    """Whether the joints stand apart, and the apex is clear of the base's bars in the plan."""
    (bx, bz), (dx, _, dz), gap = givens.b, givens.d, 2 * _GRID[givens.units]
    inside_ab, inside_bc = dx - bx * dz / bz, givens.c + (bx - givens.c) * dz / bz - dx
    if not givens.e:
        return min(abs(dx - bx), inside_ab, inside_bc) >= gap
    ex = givens.e[0]
    return min(dx - bx, ex - dx, abs(inside_bc)) >= gap
