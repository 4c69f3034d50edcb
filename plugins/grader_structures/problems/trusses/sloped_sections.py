"""Influence ordinates for a web member under a sloping top chord, left of midspan.

The two cut chords meet at O, on the line of the bottom chord. The free body is the part to the left
of the cut. Tension is positive.
"""

from dataclasses import dataclass

from grader_structures.methods.notation import Units, display, paragraphs, tex
from grader_structures.problems.trusses.sections import Section
from grader_structures.problems.trusses.trusses import Truss, tex_name


@dataclass(frozen=True)
class SlopedSection(Section):
    @property
    def top_chord(self) -> tuple[str, str]:
        """The ends of the one that is cut."""
        return next(self.truss.bars[bar] for bar in self.cut if bar.count("U") == 2)

    @property
    def reach(self) -> float:
        """How far O lies to the left of L0."""
        near, far = (self.truss.joints[joint] for joint in self.top_chord)
        return near.y * (far.x - near.x) / (far.y - near.y) - near.x

    @property
    def foot(self) -> str:
        """The bar's joint on the bottom chord."""
        return self.truss.bars[self.bar][1]

    @property
    def arm(self) -> float:
        """The perpendicular distance from O to the bar."""
        return (self.reach + self.truss.joints[self.foot].x) * self.sine

    @property
    def as_if_level(self) -> Section:
        """The same cut, with all the shear given to the bar."""
        return Section(self.truss, self.bar, self.left)

    def force(self, reaction: float, load_at: float | None, pivot: str | None = None) -> float:
        moment = reaction * self.reach - (0 if load_at is None else self.reach + load_at)
        return self.sense * moment / self.arm


def sloped_section(truss: Truss, bar: str) -> SlopedSection:
    """Through a vertical such as U2L2, or a diagonal such as U2L3."""
    top, foot = truss.bars[bar]
    x = truss.joints[top].x
    left = {joint for joint, point in truss.joints.items() if point.x <= x}
    return SlopedSection(truss, bar, frozenset(left - {top} if truss.joints[foot].x == x else left))


def explain_meeting(section: SlopedSection, units: Units) -> str:
    truss, (first, second) = section.truss, section.top_chord
    near, far = truss.joints[first], truss.joints[second]
    foot = f"{tex(section.reach)} + {tex(truss.joints[section.foot].x)}"
    texts = [
        "The top chord slopes, so it carries part of the shear. Both cut chords drop out of an "
        f"equation of moments about the point $O$ where their lines meet. ${tex_name(first)}$ is "
        f"${tex(near.y, units.length)}$ high, and the chord rises "
        f"${tex(far.y - near.y, units.length)}$ in a panel, so $O$ is this far left of $L_0$:",
        display(
            "a",
            rf"\frac{{{tex(near.y)} \times {tex(far.x - near.x)}}}{{{tex(far.y - near.y)}}}"
            f" - {tex(near.x)}",
            tex(section.reach, units.length),
        ),
    ]
    if not section.run.x:
        arm = display("r", foot, tex(section.arm, units.length))
        return paragraphs(*texts, "The member is vertical, so its lever arm about $O$ is", arm)
    run, rise = (tex(abs(side)) for side in section.run)
    return paragraphs(
        *texts,
        rf"The member meets the bottom chord at ${tex_name(section.foot)}$, at an angle $\theta$. "
        "Its lever arm $r$ about $O$ follows:",
        display(
            r"\sin\,\theta", rf"\frac{{{rise}}}{{\sqrt{{{run}^2 + {rise}^2}}}}", tex(section.sine)
        ),
        display("r", rf"({foot})\,\sin\,\theta", tex(section.arm, units.length)),
    )


def explain_ordinates(section: SlopedSection) -> str:
    left, right = (f"${tex_name(joint)}$" for joint in section.panel)
    minus = "-" * (section.sense < 0)
    return paragraphs(
        "Let $M$ be the anticlockwise moment about $O$ of the left reaction $R$ and any load on "
        f"the part that is kept. A tension $F$ turns that part {'anti' * bool(minus)}clockwise, so",
        display("F", rf"{minus}\frac{{M}}{{r}}"),
        *(_explain_ordinate(section, joint) for joint in section.panel),
        f"The line runs straight from zero at each support to {left} and to {right}. Floor beams "
        "share a load between those two joints, so it is straight between them too.",
    )


def _explain_ordinate(section: SlopedSection, loaded: str) -> str:
    x, reaction = section.truss.joints[loaded].x, section.reaction(loaded)
    on_body, ordinate = loaded in section.left, section.ordinate(loaded)
    moment = section.sense * ordinate * section.arm
    load = rf" - 1 \times {tex(section.reach + x)}" * on_body
    quotient = rf"{'-' * (section.sense < 0)}\frac{{{tex(moment)}}}{{{tex(section.arm)}}}"
    return paragraphs(
        f"**With the unit load at ${tex_name(loaded)}$,** which is "
        f"{'on' if on_body else 'not on'} the part that is kept:",
        display("R", rf"1 - \frac{{{tex(x)}}}{{{tex(section.truss.span)}}}", tex(reaction)),
        display("M", rf"{tex(reaction)} \times {tex(section.reach)}{load}", tex(moment)),
        display("F", quotient, tex(ordinate)),
    )
