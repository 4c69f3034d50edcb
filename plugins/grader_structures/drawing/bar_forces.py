"""Bars with their forces. A web member's force is written in a gap in its line, for clarity."""

from collections.abc import Collection, Mapping

from grader_structures.drawing.canvas import Pen
from grader_structures.drawing.geometry import dot, unit
from grader_structures.drawing.lettering import runs_of, text_box
from grader_structures.drawing.members import SLACK, note_members
from grader_structures.drawing.obstacles import Obstacles
from grader_structures.drawing.views import View
from grader_structures.mechanics import Member
from grader_structures.numerals import numeral

_SIZE = 14.0
_SHARES = (0.5, 0.4, 0.6, 0.3, 0.7)


def draw_bar_forces(
    view: View, forces: Mapping[str, float], largest: float, slack: Collection[str]
) -> None:
    """Bars in tension take the accent colour. `largest` tells a force from round-off."""
    sheet = view.sheet
    texts = {
        name: "slack" if name in slack else numeral(force, scale=largest)
        for name, force in sorted(forces.items(), key=lambda item: -abs(item[1]))
        if not _is_hidden(view, view.members[name])
    }
    pulled = {name for name, text in texts.items() if forces[name] > 0 and text != "0"}
    bars = Obstacles()
    for name in forces:
        bars.add_line(view.ends(view.members[name]), 2.4)
    beside = {
        name: text
        for name, text in texts.items()
        if not _write_on(view, view.members[name], text, bars, name in pulled)
    }
    for name in forces:
        pen = Pen((2.4 if name in pulled else 1.3) * (0.5 if sheet.crowded else 1), name in pulled)
        sheet.guide(*view.ends(view.members[name]), SLACK if name in slack else pen)
    note_members(view, beside, optional=len(forces) > 12)


def _write_on(view: View, bar: Member, text: str, bars: Obstacles, accent: bool) -> bool:
    if abs(view.axis(bar).imag) < 0.2:
        # On a level bar, a minus sign would pass for part of the line.
        return False
    runs = runs_of(text)
    for share in _SHARES:
        origin = view.along(bar, share * bar.length) - text_box(runs, _SIZE).centre
        box = text_box(runs, _SIZE, origin)
        alone = set(bars.lines_in(box)) == {view.ends(bar)}
        if alone and view.sheet.canvas.obstacles.is_free(box.grown(3, 1)):
            view.sheet.canvas.text(runs, origin, _SIZE, accent)
            return True
    return False


def _is_hidden(view: View, member: Member) -> bool:
    """Whether a bar of a space truss is seen end on, or lies over another in this view."""
    start, end = view.ends(member)
    return start == end or any(
        sum(dot(arm, way) > 0.999 for arm in view.arms[node]) > 1
        for node, way in zip(member.ends, (unit(end - start), unit(start - end)), strict=True)
    )
