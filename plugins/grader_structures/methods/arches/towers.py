"""The stability of a cantilever bridge's tower, by moments about the edge of its base."""

from collections.abc import Collection

from grader_structures.drawing import Figure
from grader_structures.methods.arches.girders import WHOLE_SPAN_ON_TIP
from grader_structures.methods.expressions import Mistake, Number, Result, mistaken
from grader_structures.methods.working import Block
from grader_structures.methods.worksheet import Worksheet

FAR_SPAN = Mistake(
    "far-span-left-out",
    "The far span left out",
    "The suspended span on the side away from the train also bears on the tower, and helps to hold "
    "it down.",
)
NEAR_SPAN = Mistake(
    "near-span-left-out",
    "The near span left out",
    "The suspended span on the train's side also bears on the tip of its arm.",
)
FAR_EDGE = Mistake(
    "weight-at-far-edge",
    "The whole width as the weight's lever arm",
    "The tower's weight acts through the middle of its base. Check its lever arm.",
)
MISTAKES = (FAR_SPAN, NEAR_SPAN, WHOLE_SPAN_ON_TIP, FAR_EDGE)


def write(
    sheet: Worksheet,
    edge: str,
    free_body: Figure,
    wanted: Collection[str],
    **tower: float,
) -> None:
    """`tower` has `weight`, `width`, `arm`, `span`, `span_weight`, `train` and its `reach`."""
    units, whole = sheet.units, tower["span_weight"]
    weight, width = Number(tower["weight"], "W"), Number(tower["width"], "L_2")
    arm, lever = Number(tower["arm"], "L_1"), Number(min(tower["reach"], tower["arm"]), "a")
    tip = sheet.result(
        "V_tip",
        "V",
        Number(whole, "S") / 2,
        units.force,
        label="Force of one suspended span's weight on the tip of an arm",
        mistakes={WHOLE_SPAN_ON_TIP: whole},
        marked=True,
    )
    train, blocks = _train(sheet, **tower)
    sheet.step(
        "Find the forces on the tower and its arms",
        "Each suspended span is simply supported, so half of its weight bears on an arm's tip:",
        tip,
        *blocks,
        f"The figure gives the forces in {units.force}.",
        figure=free_body,
    )
    near, far = mistaken(tip, {NEAR_SPAN: 0.0}), mistaken(tip, {FAR_SPAN: 0.0})
    two, about = Number(2.0, mistakes={FAR_EDGE: 1.0}), f"moment about {edge}"
    tipping, holding = (
        sheet.result(f"M_{word}", f"M_{word[0]}", how, units.moment, label=label, marked=True)
        for word, how in (
            ("overturning", train * lever + near * arm),
            ("restoring", weight * width / two + far * (width + arm)),
        )
        for label in [f"{word.title()} {about}, $M_{word[0]}$"]
    )
    sheet.step(
        f"Take moments about {edge}",
        f"If the tower tips, it turns about {edge} and the other bearing carries nothing. The near "
        f"span acts outside {edge}, and so does the train's force $P$, at a lever arm $a$:",
        tipping,
        "The tower's weight and the far span hold it back:",
        holding,
    )
    if "safety" in wanted:
        safety = sheet.result("safety_factor", "n", holding / tipping)
        verdict = "more than 1, so the tower stands"
        if safety.value <= 1:
            verdict = "less than 1, so the tower overturns"
        sheet.step("Compare the moments", "The factor of safety is", safety, f"This is {verdict}.")
    limits: list[Block] = []
    if "least weight" in wanted:
        least = two * (tipping - far * (width + arm)) / width
        limits += ["With the width as given, the least weight is"]
        limits += [sheet.result("W_least", "W", least, units.force)]
    if "least width" in wanted:
        least = (tipping - far * arm) / (weight / two + far)
        limits += ["With the weight as given, the least width is"]
        limits += [sheet.result("L2_least", "L_2", least, units.length)]
    if limits:
        rule = "The tower is about to tip when $M_r = M_o$. Neither $W$ nor $L_2$ changes $M_o$."
        sheet.step("Find the point of tipping", rule, *limits)


def _train(sheet: Worksheet, **tower: float) -> tuple[Number | Result, list[Block]]:
    if (beyond := tower["reach"] - tower["arm"]) <= 0:
        return Number(tower["train"], "P"), ["The arm carries the whole train, so $P = T$."]
    share = sheet.result(
        "P",
        "P",
        Number(tower["train"]) * (Number(tower["span"]) - beyond) / tower["span"],
        sheet.units.force,
        label="Part of the train's load that the tip of the arm carries",
        marked=True,
    )
    why = "The train is on a suspended span. By moments about that span's pier, the tip carries"
    return share, [why, share]
