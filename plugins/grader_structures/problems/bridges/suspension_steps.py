"""The worked solution for a suspension bridge."""

from collections.abc import Iterator

from grader import Step
from grader_structures.methods import influence_areas, three_hinges
from grader_structures.methods.notation import Units, display, paragraphs, table, tex
from grader_structures.methods.suspension import Bridge, Member
from grader_structures.methods.uniform_loads import EXTREMES, same_sign
from grader_structures.numerals import numeral
from grader_structures.problems.bridges.suspension_figures import drawn
from grader_structures.problems.trusses.trusses import tex_name


def horizontal(bridge: Bridge, units: Units) -> Step:
    peak = rf"\frac{{{tex(bridge.span)}}}{{4 \times {tex(bridge.sag)}}}"
    figure = drawn(bridge, None, units).graph(bridge.horizontal.corners, "Influence line for H")
    return Step(
        title="Take moments about the hinge",
        text=paragraphs(
            "The hangers are vertical, so $H$ is the same all along the cable. Where the cable "
            "lies $y$ below the tower tops, they relieve the truss of a moment $Hy$. With $M_0$ "
            "for the moment in a simple beam of the same span $L$, the truss carries",
            display("M", "M_0 - Hy"),
            "At the hinge $M = 0$ and $y$ is the sag $f$, so $H = M_0/f$. Its influence line is a "
            "triangle, which peaks with the unit load at the hinge:",
            display("H", r"\frac{L}{4f}", peak, tex(bridge.peak)),
        ),
        figure=figure.svg(),
    )


def greatest_pull(bridge: Bridge, udl: float, units: Units, *, cable: bool, hanger: bool) -> Step:
    pull = udl * bridge.horizontal.net_area
    area = rf"\frac{{{tex(bridge.span)} \times {tex(bridge.peak)}}}{{2}}"
    texts = [
        "The line for $H$ is nowhere negative, so load the whole span:",
        display(r"H_\text{max}", rf"{tex(udl)} \times {area}", tex(pull, units.force)),
    ]
    if cable:
        slope = 4 * bridge.sag / bridge.span
        texts += [
            f"The tension is greatest at the towers, where the slope is $4f/L = {tex(slope)}$:",
            display(r"T_\text{max}", rf"{tex(pull)}\sqrt{{1 + {tex(slope)}^2}}"),
            display(r"T_\text{max}", tex(pull * bridge.secant, units.force)),
        ]
    if hanger:
        share = bridge.hanger_share
        numbers = rf"8 \times {tex(bridge.sag)} \times {tex(bridge.panel)}"
        texts += [
            "A parabolic cable carries a uniform load of $8fH/L^2$, and each hanger supplies one "
            "panel's length of it. So each hanger's force is",
            display(rf"\frac{{{numbers}}}{{{tex(bridge.span)}^2}}\,H", rf"{tex(share)}\,H"),
            "Its peak ordinate and its greatest force are",
            display(rf"{tex(share)} \times {tex(bridge.peak)}", tex(share * bridge.peak)),
            display(rf"{tex(share)} \times {tex(pull)}", tex(share * pull, units.force)),
        ]
    return Step(title="Load the cable and the hangers", text=paragraphs(*texts))


def member_line(bridge: Bridge, member: Member, units: Units) -> Step:
    effect, rows = member.effect(bridge), []
    for joint in member.joints(bridge).values():
        pair = effect.ordinates(joint * bridge.panel)
        values = (*pair, sum(effect.terms(*pair)))
        rows.append([f"$L_{{{joint}}}$", *(numeral(value, scale=1) for value in values)])
    simple, corners = "M_0" if "chord" in member.kind else "V_0", effect.line.corners
    figure = drawn(bridge, member, units)
    figure.graph(corners, "Influence line, tension positive", ordinates=[x for x, _ in corners])
    return Step(
        title=f"Draw the influence line for the {member.kind}",
        text=paragraphs(
            *(_chord if "chord" in member.kind else _web)(bridge, member, units),
            f"The line is straight except where that for ${simple}$ or for $H$ turns.",
            three_hinges.explain_unit_load(simple, "f"),
            table(["Unit load at", f"${simple}$", "$H$", "$F$"], rows),
        ),
        figure=figure.svg(),
    )


def member_extremes(bridge: Bridge, member: Member, udl: float, units: Units) -> Iterator[Step]:
    line = member.effect(bridge).line
    yield Step(title="Find the areas", text=influence_areas.explain(line, "$L_0$", units))
    for extreme, sign in EXTREMES.items():
        figure, cover = drawn(bridge, member, units), same_sign(line, sign)
        for start, end in cover:
            figure.patch(start, end, udl)
        symbol = rf"F_\text{{{extreme}}}"
        yield Step(
            title=f"Find the greatest {'tension' if sign > 0 else 'compression'}",
            text=three_hinges.explain_uniform(line, sign, udl, symbol, units.force, units),
            figure=figure.graph(line.corners, "Influence line", shade=cover).svg(),
        )


def _chord(bridge: Bridge, member: Member, units: Units) -> list[str]:
    top, x = member.kind == "top chord", member.pivot * bridge.panel
    pivot, drop = f"{'L' if top else 'U'}_{{{member.pivot}}}", member.relief(bridge)
    numbers = rf"4 \times {tex(bridge.sag)} \times {tex(x)} \times {tex(bridge.span - x)}"
    return [
        f"Cut the panel through ${tex_name(member.name)}$ and take moments about ${pivot}$, where "
        "the other two bars meet. There the cable's drop is $y = 4fx(L - x)/L^2$:",
        display("y", rf"\frac{{{numbers}}}{{{tex(bridge.span)}^2}}", tex(drop, units.length)),
        f"The chord resists the truss's moment with the depth as its lever arm. Sagging "
        f"{'compresses' if top else 'stretches'} it:",
        display("F", rf"{'-' * top}\frac{{M_0 - {tex(drop)}\,H}}{{{tex(bridge.depth)}}}"),
    ]


def _web(bridge: Bridge, member: Member, units: Units) -> list[str]:
    first, left, name = member.cable_panel, member.left, tex_name(member.name)
    middle = (first + 0.5) * bridge.panel
    numbers = rf"4 \times {tex(bridge.sag)} \times {tex(bridge.span - 2 * middle)}"
    slope = member.relief(bridge)
    shear = rf"(V_0 - {tex(slope)}\,H)"
    cut = f"Cut the truss and the cable through the panel of ${name}$."
    result = [
        f"The diagonal is ${tex(bridge.diagonal, units.length)}$ long, and its vertical component "
        "carries the rest:",
        display("F", rf"\frac{{{tex(bridge.diagonal)}}}{{{tex(bridge.depth)}}}{shear}"),
    ]
    if member.kind == "vertical":
        cut = (
            f"Cut through ${name}$ on a slant: through the cable and the top chord to its left, "
            "and the bottom chord to its right."
        )
        result = ["The vertical carries the rest, in compression:", display("F", f"-{shear}")]
    return [
        f"{cut} Between joints {first} and {first + 1} the cable has the slope of the parabola at "
        f"the middle of that panel, where $x = {tex(middle, units.length)}$:",
        display(
            r"\frac{4f(L - 2x)}{L^2}", rf"\frac{{{numbers}}}{{{tex(bridge.span)}^2}}", tex(slope)
        ),
        f"Let $V_0$ be the simple beam's shear between $L_{{{left}}}$ and $L_{{{left + 1}}}$. The "
        "cable carries $H$ times its slope.",
        *result,
    ]
