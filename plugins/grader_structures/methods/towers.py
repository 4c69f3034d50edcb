"""The stability of a cantilever bridge's tower, by moments about the edge of its base."""

from grader import Value
from grader_structures.methods.notation import Units, added, display, paragraphs, tex


class Tower(Value):
    """A tower with two arms, each of which holds one end of a suspended span.

    The train stands `reach` beyond the edge of the base, on an arm or on the span beyond it.
    """

    weight: float
    width: float
    arm: float
    span: float
    span_weight: float
    train: float
    reach: float

    @property
    def train_share(self) -> float:
        """What the arm carries of the train."""
        return self.train * min(1.0, (self.arm + self.span - self.reach) / self.span)

    @property
    def train_lever(self) -> float:
        return min(self.reach, self.arm)

    @property
    def train_moment(self) -> float:
        return self.train_share * self.train_lever

    @property
    def overturning(self) -> tuple[float, float]:
        """The moments of the train and of the near span."""
        return self.train_moment, self.span_weight / 2 * self.arm

    @property
    def restoring(self) -> tuple[float, float]:
        """The moments of the tower and of the far span."""
        return self.weight * self.width / 2, self.span_weight / 2 * (self.width + self.arm)

    @property
    def safety(self) -> float:
        return sum(self.restoring) / sum(self.overturning)

    @property
    def least_weight(self) -> float:
        return 2 * self.train_moment / self.width - self.span_weight

    @property
    def least_width(self) -> float:
        return 2 * self.train_moment / (self.weight + self.span_weight)


def explain_forces(tower: Tower, units: Units) -> str:
    texts = [
        "Each suspended span is simply supported, so half of its weight bears on an arm's tip:",
        display("S/2", tex(tower.span_weight / 2, units.force)),
    ]
    if tower.reach <= tower.arm:
        return paragraphs(*texts, "The arm carries the whole train, so $P = T$.")
    rest = tower.arm + tower.span - tower.reach
    share = rf"{tex(tower.train)} \times \frac{{{tex(rest)}}}{{{tex(tower.span)}}}"
    return paragraphs(
        *texts,
        "The train is on a suspended span. By moments about that span's pier, the tip carries",
        display("P", share, tex(tower.train_share, units.force)),
    )


def explain_moments(tower: Tower, edge: str, units: Units) -> str:
    half = tex(tower.span_weight / 2)
    train = rf"{tex(tower.train_share)} \times {tex(tower.train_lever)}"
    weight = rf"{tex(tower.weight, figures=6)} \times {tex(tower.width / 2)}"
    return paragraphs(
        f"If the tower tips, it turns about {edge} and the other bearing carries nothing. The "
        f"train and the near span act outside {edge}:",
        display("M_o", rf"{train} + {half} \times {tex(tower.arm)}"),
        display("M_o", tex(sum(tower.overturning), units.moment, 6)),
        "The tower's weight and the far span hold it back. That span's lever arm is $L_2 + L_1$:",
        display("M_r", rf"{weight} + {half} \times {tex(tower.width + tower.arm)}"),
        display("M_r", tex(sum(tower.restoring), units.moment, 6)),
    )


def explain_safety(tower: Tower) -> str:
    restoring, overturning = (tex(sum(m), figures=6) for m in (tower.restoring, tower.overturning))
    return paragraphs(
        display(r"\frac{M_r}{M_o}", rf"\frac{{{restoring}}}{{{overturning}}}", tex(tower.safety)),
        "This is more than 1, so the tower stands."
        if tower.safety > 1
        else "This is less than 1, so the tower overturns.",
    )


def explain_limit(tower: Tower, units: Units) -> str:
    return paragraphs(
        "The tower is about to tip when $M_r = M_o$. Both contain $S L_1/2$, which cancels. With "
        f"the train's force $P$ at a lever arm $a = {tex(tower.train_lever, units.length)}$,",
        display(r"(W + S)\,L_2", "2Pa", tex(2 * tower.train_moment, units.moment, 6)),
    )


def explain_least_weight(tower: Tower, units: Units) -> str:
    both = rf"\frac{{{tex(2 * tower.train_moment, figures=6)}}}{{{tex(tower.width)}}}"
    return paragraphs(
        "With the width as given, the least weight is",
        display("W", f"{both} - {tex(tower.span_weight)}", tex(tower.least_weight, units.force)),
    )


def explain_least_width(tower: Tower, units: Units) -> str:
    moment, weights = 2 * tower.train_moment, added([tower.weight, tower.span_weight])
    width = rf"\frac{{{tex(moment, figures=6)}}}{{{weights}}}"
    return paragraphs(
        "With the weight as given, the least width is",
        display("L_2", width, tex(tower.least_width, units.length)),
    )
