"""What are the forces in a loaded truss's members, by joints and by sections?"""

from itertools import accumulate
from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from grader import Draw, Presentation, ProblemType, Solution, Value
from grader_structures import solve
from grader_structures.drawing import Figure
from grader_structures.methods.notation import UNITS, UnitSystem, listed, paragraphs
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair
from grader_structures.problems.trusses import force_parts, force_steps
from grader_structures.problems.trusses.bar_parts import are_clear
from grader_structures.problems.trusses.loaded_trusses import LoadedTruss, diagonals
from grader_structures.problems.trusses.truss_forms import Web, through_truss
from grader_structures.problems.trusses.trusses import idle_bars, tex_name

Ask = Literal["reactions", "method of joints", "method of sections", "zero-force members"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)

# From, to and step.
_PANELS = {"SI": (2, 6, 0.5), "US": (8, 20, 2)}
_DEPTHS = {"SI": (2, 6, 0.5), "US": (6, 20, 1)}
_LOADS = {"SI": (10, 90, 5), "US": (4, 30, 2)}
_EVEN = "Only a Warren truss without verticals can have an odd number."


class Options(TypeOptions):
    arrangements: tuple[Web, ...] = Field(
        get_args(Web), title="Trusses", description="Each student gets one of these."
    )
    fewest_panels: int = Field(4, ge=4, le=8, title="Fewest panels", description=_EVEN)
    most_panels: int = Field(6, ge=4, le=8, title="Most panels", description=_EVEN)
    parts: tuple[Ask, ...] = Field(
        _ALL_PARTS, title="Parts", description="Each method is used on three members."
    )

    def panels(self, web: Web) -> list[int]:
        counts = range(self.fewest_panels, self.most_panels + 1)
        return [count for count in counts if web == "Warren" or count % 2 == 0]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if not all(map(self.panels, self.arrangements)):
            raise ValueError("a truss with verticals needs an even number of panels")
        return self


class Givens(Value):
    """`loads` has each loaded joint with its downward load."""

    units: UnitSystem
    web: Web
    panels: int
    panel: float
    depth: float
    loads: tuple[tuple[str, float], ...]
    cut_diagonal: str
    parts: tuple[Ask, ...] = _ALL_PARTS

    @property
    def case(self) -> LoadedTruss:
        truss = through_truss(self.web, self.panels, self.panel, self.depth)
        return LoadedTruss(truss, dict(self.loads), self.cut_diagonal, UNITS[self.units])


class TrussForces(ProblemType[Options, Givens]):
    title = "Forces in a plane truss"
    summary = "Find member forces by joints and by sections, and pick the zero-force members."
    topic = "Trusses"
    options = Options
    mistakes = force_parts.SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, web = options.units, draw.choice(options.arrangements)
        panels = draw.choice(options.panels(web))
        truss = through_truss(web, panels, 1, 1)
        free = [joint for joint in truss.joints if joint not in ("L0", truss.roller)]
        # The section lies beyond the first joints, and short of the last panel.
        ends = (3, -2) if web == "Warren" else (2, -1)
        cuts = diagonals(truss)[slice(*ends)]

        def propose() -> Givens:
            loaded = sorted(draw.sample(free, 3), key=lambda joint: truss.joints[joint].x)
            return Givens(
                units=units,
                web=web,
                panels=panels,
                panel=draw.number(*_PANELS[units]),
                depth=draw.number(*_DEPTHS[units]),
                loads=tuple((joint, draw.number(*_LOADS[units])) for joint in loaded),
                cut_diagonal=draw.choice(cuts),
                parts=options.parts,
            )

        return first_fair(propose, _is_fair)

    def present(self, givens: Givens) -> Presentation:
        case, wanted = givens.case, givens.parts
        methods = (("method of joints", case.joint_bars), ("method of sections", case.section_bars))
        tasks = ["Find the reactions."] * ("reactions" in wanted)
        tasks += [
            f"Use the {method} for the forces in "
            f"{listed(f'${tex_name(bar)}$' for bar in bars.values())}."
            for method, bars in methods
            if method in wanted
        ]
        tasks += ["Take **tension as positive**."] * any(method in wanted for method, _ in methods)
        tasks += ["Pick any web members that carry no force."] * ("zero-force members" in wanted)
        return Presentation(
            statement=paragraphs(
                f"The {givens.web.split()[0]} truss shown is pinned at $L_0$ and rests on a roller "
                f"at ${tex_name(case.truss.roller)}$. "
                + "Each top joint is above the middle of a panel. " * (givens.web == "Warren")
                + "All its joints are pins, and its own weight is negligible.",
                " ".join(tasks),
            ),
            figure=Figure(case.structure).svg(),
            description=force_steps.describe(case),
        )

    def solve(self, givens: Givens) -> Solution:
        case, wanted = givens.case, givens.parts
        find = {name: {"reaction": j, "dof": axis} for name, (j, axis) in case.reactions.items()}
        find |= {n: {"axial": bar} for n, bar in (case.joint_bars | case.section_bars).items()}
        find |= {bar: {"axial": bar} for bar in force_parts.web_bars(case)}
        structure = case.structure | {"find": find}
        keys = solve(structure)
        groups = {
            "reactions": [*force_parts.reactions(case, keys)],
            "method of joints": [*force_parts.forces(case, case.joint_bars, keys)],
            "method of sections": [*force_parts.forces(case, case.section_bars, keys)],
            "zero-force members": [force_parts.zero_force(case, keys)],
        }
        steps = [force_steps.reactions(case)]
        if {"method of joints", "method of sections"} & {*wanted}:
            steps.append(force_steps.slope(case))
        if "method of joints" in wanted:
            steps += force_steps.joints(case)
        if "method of sections" in wanted:
            steps += force_steps.section(case)
        if "zero-force members" in wanted:
            steps.append(force_steps.zero_force(case))
        return Solution(parts=asked(groups, wanted), steps=tuple(steps), structure=structure)


def _is_fair(givens: Givens) -> bool:
    plain, slope = givens.web == "Warren", givens.depth / givens.panel
    # At 45° a sine cannot be told from a cosine.
    if not (0.6 <= slope <= 1.1 if plain else 0.65 <= slope <= 1.4 and abs(slope - 1) > 0.08):
        return False
    case = givens.case
    loads, statics = case.loads, case.statics
    unknowns = [*case.reactions, *case.joint_bars.values(), *case.section_bars.values()]
    shears = accumulate(loads.values(), lambda shear, load: shear - load, initial=statics["R_left"])
    shown = [givens.panel, givens.depth, case.truss.span, givens.panels, *loads.values()]
    return (
        len({case.truss.joints[joint].x for joint in loads}) == len(loads)
        and 0 < len(case.section.left & {*loads}) < len(loads)
        and (plain or bool(idle_bars(case.truss, loads)))
        # A panel without shear would hold an idle diagonal that no joint reveals.
        and all(abs(shear) > 0.03 * sum(loads.values()) for shear in shears)
        and abs(statics["R_left"] / statics["R_right"] - 1) > 0.05
        and are_clear(statics, unknowns, 0.05)
        and are_unseen([statics[name] for name in unknowns], shown)
    )
