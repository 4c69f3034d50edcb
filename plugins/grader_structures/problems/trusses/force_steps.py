"""The figure of a loaded plane truss, the same in words, and its worked solution."""

from collections.abc import Iterator

from grader import Step
from grader_structures.drawing import Figure, Symbol
from grader_structures.drawing.details import Pull, joint_figure
from grader_structures.methods.notation import display, listed, paragraphs, tex
from grader_structures.numerals import with_unit
from grader_structures.problems.trusses.free_body_steps import explain
from grader_structures.problems.trusses.loaded_trusses import LoadedTruss
from grader_structures.problems.trusses.trusses import idle_bars, tex_name

_RESOLVE = {"x": "horizontally, with right positive", "y": "vertically, with up positive"}


def describe(case: LoadedTruss) -> str:
    truss, units = case.truss, case.units
    panel, last = truss.joints["L1"].x, [*truss.joints][-1]
    above = "L1" if truss.joints["U1"].x == panel else "the middle of the first panel"
    sentences = [
        f"A pin-jointed truss spans {with_unit(truss.span, units.length)} from a pin at L0, on the "
        f"left, to a roller at {truss.roller}.",
        f"Its bottom chord joins L0 to {truss.roller} in {len(truss.deck) - 1} panels of "
        f"{with_unit(panel, units.length)}.",
        f"Its top chord is {with_unit(truss.depth, units.length)} higher, and joins U1 to {last} "
        f"at the same spacing, with U1 above {above}.",
    ]
    for kind in ("vertical", "diagonal"):
        if bars := sorted((b for b in truss.bars if truss.kind(b) == kind), key=truss.middle):
            sentences.append(f"The {kind}s are {listed(bars)}.")
    loads = (f"{with_unit(load, units.force)} at {joint}" for joint, load in case.loads.items())
    return " ".join([*sentences, f"The downward loads are {listed(loads)}."])


def reactions(case: LoadedTruss) -> Step:
    left, right = (explain(case.statics.equations[name], case.units) for name in case.reactions)
    figure = Figure(case.structure, supports=False, dimensions=False)
    for name, (joint, _) in case.reactions.items():
        figure.force(joint, (0, 1), with_unit(case.statics[name], case.units.force))
    return Step(
        title="Find the reactions",
        text=paragraphs(
            "The loads are vertical, so the pin has no horizontal reaction. For the whole truss, "
            f"take moments about ${tex_name(case.truss.roller)}$, with anticlockwise positive:",
            left,
            "Then about $L_0$:",
            right,
        ),
        figure=figure.svg(),
    )


def slope(case: LoadedTruss) -> Step:
    run, rise, _ = case.statics.projections("L0U1")
    cosine, sine, _ = case.statics.cosines("L0U1")
    length = rise / sine
    return Step(
        title="Find the slope of the diagonals",
        text=paragraphs(
            r"Every diagonal makes the same angle $\theta$ with the horizontal. Its length is",
            display(rf"\sqrt{{{tex(run)}^2 + {tex(rise)}^2}}", tex(length, case.units.length)),
            display(r"\sin\,\theta", rf"\frac{{{tex(rise)}}}{{{tex(length)}}}", tex(sine)),
            display(r"\cos\,\theta", rf"\frac{{{tex(run)}}}{{{tex(length)}}}", tex(cosine)),
            "Draw every unknown force as tension (T), pulling away from its joint. A negative "
            "result then means compression (C).",
        ),
    )


def joints(case: LoadedTruss) -> Iterator[Step]:
    for joint, unknowns in case.route.items():
        texts = []
        for bar, axis in unknowns:
            equation = case.statics.equations[bar]
            alone = "" if equation.terms else f" Only ${tex_name(bar)}$ acts that way."
            texts += [f"Resolve {_RESOLVE[axis]}.{alone}", explain(equation, case.units)]
        yield Step(
            title=f"Balance joint {joint}", text=paragraphs(*texts), figure=_joint(case, joint)
        )


def section(case: LoadedTruss) -> Iterator[Step]:
    bars = [*case.section_bars.values()]
    yield Step(
        title="Cut a section",
        text=f"Cut through {listed(f'${tex_name(bar)}$' for bar in bars)}, and keep the part to "
        "the left, with its reaction and its loads.",
        figure=Figure(case.structure, highlight=bars, dimensions=False).cut(bars).svg(),
    )
    texts = []
    for bar in bars:
        equation = case.statics.equations[bar]
        how = f"resolve {_RESOLVE['y']}. The chords are level, so they drop out."
        if equation.about:
            how = (
                f"take moments about ${tex_name(equation.about)}$, where the other two cut members "
                "meet, with anticlockwise positive."
            )
        texts += [f"For ${tex_name(bar)}$, {how}", explain(equation, case.units)]
    yield Step(title="Balance the part that is kept", text=paragraphs(*texts), figure=_kept(case))


def zero_force(case: LoadedTruss) -> Step:
    truss, idle = case.truss, idle_bars(case.truss, case.loads)
    lines = [
        f"- At ${tex_name(joint)}$ there is no load and the two chords are in line, so "
        f"${tex_name(bar)}$ carries nothing."
        for bar, joint in idle.items()
    ]
    lines += [
        f"- At ${tex_name(joint)}$ there is a load, which ${tex_name(bar)}$ must carry."
        for bar, joint in idle_bars(truss, []).items()
        if bar not in idle
    ]
    others = {bar for bar in truss.bars if truss.kind(bar) == "vertical"} - {*idle_bars(truss, [])}
    return Step(
        title="Find the members that carry nothing",
        text=paragraphs(
            "Where all the other forces at a joint lie on one line, a member off that line has "
            "nothing to balance." + " This truss has no such joint." * (not lines),
            "\n".join(lines),
            "No panel is free of shear, so every diagonal carries a force. "
            + "Each remaining vertical balances a diagonal at an unloaded joint. " * bool(others)
            + ("No other member is idle." if idle else "The answer is **none**."),
        ),
        figure=Figure(case.structure, highlight=idle, dimensions=False).svg() if idle else None,
    )


def _kept(case: LoadedTruss) -> str:
    truss, left = case.truss, case.section.left
    kept = [bar for bar, ends in truss.bars.items() if left.issuperset(ends)]
    figure = Figure(case.structure, only=kept, supports=False, dimensions=False)
    figure.force("L0", (0, 1), with_unit(case.statics["R_left"], case.units.force))
    for bar in case.section.cut:
        (joint,) = left.intersection(truss.bars[bar])
        figure.force(joint, truss.run(bar, joint), Symbol("F", bar), pulls=True)
    for pivot in sorted({*truss.bars[case.cut_diagonal]} - left):
        figure.mark(truss.joints[pivot], Symbol(pivot[0], pivot[1:]), side="right")
    return figure.svg()


def _joint(case: LoadedTruss, joint: str) -> str:
    truss, unit = case.truss, case.units.force
    pulls: list[Pull] = [
        (truss.run(bar, joint), Symbol("F", bar))
        for bar, ends in truss.bars.items()
        if joint in ends
    ]
    if joint == "L0":
        return joint_figure(joint, pulls, [((0, 1), with_unit(case.statics["R_left"], unit))])
    loads = [((0, -1), with_unit(case.loads[joint], unit))] if joint in case.loads else []
    return joint_figure(joint, pulls, loads)
