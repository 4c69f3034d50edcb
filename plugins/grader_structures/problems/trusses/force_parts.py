"""The parts of a question on a loaded plane truss, and the mistakes made in it."""

from collections.abc import Iterator, Mapping

from grader import Choice, ChoicePart, Part
from grader_structures.problems.common import Outcome, Slip, Slips
from grader_structures.problems.trusses.bar_parts import (
    SENSE,
    SENSE_SLIP,
    WRONG_MOMENT_CENTRE,
    axial_part,
    follows,
)
from grader_structures.problems.trusses.free_body_steps import symbol
from grader_structures.problems.trusses.loaded_trusses import LoadedTruss
from grader_structures.problems.trusses.trusses import idle_bars, tex_name

SLIPS = Slips(
    {
        SENSE: SENSE_SLIP,
        "cosine-for-sine": Slip(
            "Sine and cosine swapped",
            "Check how you resolved the sloping member. Its vertical component goes with its rise, "
            "and its horizontal component with its run.",
        ),
        "component-for-force": Slip(
            "A component given as the force",
            "This is only the vertical component. The force acts along the member, and is larger.",
        ),
        "reactions-swapped": Slip(
            "Reactions swapped",
            "Check your lever arms. Moments about one support give the reaction at the other.",
        ),
        "load-left-out": Slip(
            "Loads left off the free body",
            "You seem to have counted only the reaction. Every load on the part that you kept "
            "enters its equations.",
        ),
        "wrong-moment-centre": WRONG_MOMENT_CENTRE,
        "joint-load-overlooked": Slip(
            "A loaded joint taken for an unloaded one",
            "Look again at the loads. A member that stands alone off a straight chord is idle only "
            "if no load acts at that joint.",
        ),
    }
)


def web_bars(case: LoadedTruss) -> list[str]:
    truss = case.truss
    return sorted((bar for bar in truss.bars if truss.kind(bar) != "chord"), key=truss.middle)


def reactions(case: LoadedTruss, keys: Mapping[str, float]) -> Iterator[Part]:
    total, unit = sum(case.loads.values()), case.units.force
    for name, (joint, _) in case.reactions.items():
        label = f"Upward reaction at ${tex_name(joint)}$, ${symbol(name)}$"
        wrong = [("reactions-swapped", total - keys[name])]
        by_sum = f"{total:.12g} - R_left" if name == "R_right" else None
        yield SLIPS.part(name, label, keys[name], unit, total, wrong, sign="up", follows=by_sum)


def forces(case: LoadedTruss, bars: Mapping[str, str], keys: Mapping[str, float]) -> Iterator[Part]:
    names = {"R_left": "R_left"} | {bar: name for name, bar in case.joint_bars.items()}
    scale = max(abs(keys[name]) for name in case.joint_bars | case.section_bars)
    for name, bar in bars.items():
        label, wrong = f"Force in ${tex_name(bar)}$", _wrong(case, bar, keys[name])
        formula = follows(case.statics, bar, names)
        yield axial_part(SLIPS, name, label, keys[name], case.units.force, scale, wrong, formula)


def zero_force(case: LoadedTruss, web_forces: Mapping[str, float]) -> Part:
    idle = [bar for bar in web_bars(case) if abs(web_forces[bar]) < 1e-9]
    tempting = (bar for bar in idle_bars(case.truss, []) if bar not in idle)
    return ChoicePart(
        name="zero_force_members",
        label="The web members that carry no force, if any",
        choices=tuple(Choice(value=bar, label=f"${tex_name(bar)}$") for bar in web_bars(case)),
        key=tuple(idle),
        many=True,
        mistakes=tuple(SLIPS.mistake("joint-load-overlooked", bar) for bar in tempting),
    )


def _wrong(case: LoadedTruss, bar: str, key: float) -> Iterator[Outcome]:
    truss, statics, equation = case.truss, case.statics, case.statics.equations[bar]
    cosine, sine, _ = map(abs, statics.cosines("L0U1"))
    if truss.kind(bar) == "diagonal":
        yield "cosine-for-sine", key * sine / cosine
        yield "component-for-force", key * sine
    elif bar == "L0L1":
        yield "cosine-for-sine", key * (sine / cosine) ** 2
    if bar not in case.section_bars.values():
        return
    reaction = sum(term.product for term in equation.terms if term.name == "R_left")
    yield "load-left-out", -reaction / equation.factor
    if equation.about:
        left = case.section.left
        other = next(j for j in truss.bars[case.cut_diagonal] if j != equation.about)
        outside = (t for t in statics.terms(left, "z", other) if t.name not in truss.bars)
        yield "wrong-moment-centre", -sum(term.product for term in outside) / equation.factor
