"""The axial force, shear or moment diagram of any plane structure, station by station."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from grader_structures.drawing import Action, Figure
from grader_structures.mechanics import Find, Member, Side
from grader_structures.methods import labels
from grader_structures.methods.equilibrium import diagrams
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.stretches import From, at_a_section
from grader_structures.methods.expressions import Expression, Number, Result
from grader_structures.methods.figures import beam_diagrams
from grader_structures.methods.method import Forces
from grader_structures.methods.naming import escaped, member_name
from grader_structures.methods.traces import Curve, Stop, Trace, Track, bulges, samples, tracks
from grader_structures.methods.working import Cell, Table, UnsuitedError
from grader_structures.methods.worksheet import Worksheet

NOUNS = {"axial": "axial force", "shear": "shear", "moment": "bending moment"}
BY_COMPUTER = "A value with no arithmetic beside it may have been found by computer."

_LETTERS = {"axial": "N", "shear": "V", "moment": "M"}
_WAYS: tuple[From, ...] = ("simpler", "before", "after")
_RULES = {
    "axial": "Cut at each station, and add the forces along the member on one side of the cut. "
    "The diagram is level wherever no load acts along the member.",
    "shear": "Cut at each station, and add the forces across the member on one side of the cut. "
    "The diagram is level wherever no load acts across the member.",
    "moment": "Cut at each station, and take moments about the cut for one side of it. Along a "
    "straight member, the diagram is curved only under a spread load.",
}


def unit_of(sheet: Worksheet, action: Action) -> str:
    return sheet.units.moment if action == "moment" else sheet.units.force


def traces(
    sheet: Worksheet, forces: Forces, action: Action, members: Sequence[Member]
) -> list[Trace]:
    """Writes the steps for a diagram on these members, unless that is done."""
    key = (Trace, action, *(each.name for each in members))
    if key not in sheet.kept:
        along, statics = tracks(sheet, members), None
        with suppress(UnsuitedError):
            statics = forces()
        if statics and along[0].beam and action != "axial" and "diagrams" not in sheet.kept:
            with suppress(UnsuitedError):
                diagrams.write(statics)
        sheet.kept[key] = _Diagram(sheet, statics, action).write(along)
    found: list[Trace] = sheet.kept[key]
    return found


class _Diagram:
    """It takes a level beam's ordinates from the walk along it, and cuts for any others."""

    def __init__(self, sheet: Worksheet, statics: Statics | None, action: Action) -> None:
        self._sheet, self._statics, self._action = sheet, statics, action
        self._rows: list[list[Cell]] = []
        self._is_worked = self._is_exact = True
        reach = max(each.length for each in sheet.structure.members.values())
        arms: dict[Action, float] = {"axial": 1.0, "shear": 1.0, "moment": reach}
        self._size = arms[action] * max(
            sheet.analysis.diagram(name, each).largest_magnitude() / arm
            for name in sheet.structure.members
            for each, arm in arms.items()
        )

    def write(self, along: Sequence[Track]) -> list[Trace]:
        sheet, action = self._sheet, self._action
        found = [Trace([*self._stops(t)], self._curve(t), t.member) for t in along]
        header = ["Place", f"${_LETTERS[action]}$ ({unit_of(sheet, action)})"]
        if along[0].beam and action in sheet.kept.get("diagrams", ()):
            if self._rows:
                title = f"Find more of the {action} diagram"
                sheet.step(title, _RULES[action], Table(header, self._rows))
            return found
        signs = dict.fromkeys(escaped(self._sign(track)) for track in along)
        sheet.step(
            f"Draw the {NOUNS[action]} diagram",
            _RULES[action],
            " ".join(signs),
            Table(header, self._rows),
            "" if self._is_worked else BY_COMPUTER,
            figure=self._figure(along[0]) if self._is_exact else None,
        )
        return found

    def _sign(self, track: Track) -> str:
        if track.beam and self._action == "moment":
            return "Bending moments are positive when sagging."
        effect, _ = track.section(self._action, track.places[0], "after")
        things, positive = labels.convention(self._sheet.structure, effect)
        return f"{things[0].upper()}{things[1:]} are positive {positive}."

    def _figure(self, track: Track) -> Figure:
        sheet = self._sheet
        if track.beam:
            return beam_diagrams(sheet, sheet.analysis, self._action)
        bare = replace(sheet.structure, finds={})
        figure = Figure(bare, loads=False, supports=False, dimensions=False)
        return figure.diagram(sheet.analysis, self._action, tension_side=sheet.tension_side)

    def _curve(self, track: Track) -> Curve:
        curve = track.curve(self._action)
        return lambda x, side: y if abs(y := curve(x, side)) > 1e-9 * self._size else 0.0

    def _stops(self, track: Track) -> Iterator[Stop]:
        """A curve from zero to zero gets a station at its middle, or no size would be asked."""
        curve, middles = self._curve(track), []
        for start, end in pairwise(track.places):
            values = samples(curve, start, end)
            if not (values[0] or values[-1]) and bulges(values, self._size):
                middles.append((start + end) / 2)
        for x in sorted([*track.places, *middles]):
            sides: list[Side] = ["before", "after"]
            if x == track.places[0]:
                sides = ["after"]
            elif x == track.places[-1] or math.isclose(*(curve(x, side) for side in sides)):
                sides = ["before"]
            results = [self._result(track, x, side, is_jump=len(sides) > 1) for side in sides]
            yield Stop(x, track.label(x), results[0], results[-1], is_given=x in middles)

    def _result(self, track: Track, x: float, side: Side, *, is_jump: bool) -> Result:
        sheet, action, statics = self._sheet, self._action, self._statics
        walked: diagrams.Ordinates = sheet.kept.get("diagrams", {}).get(action, {})
        if track.beam and (x, side) in walked:
            return walked[x, side]
        (effect, way), exact = track.section(action, x, side), self._curve(track)(x, side)
        ways: list[Expression] = []
        if statics and statics.can_find(effect):
            ways = [way * at_a_section(statics, effect, each) for each in _WAYS]
            statics.show(ways[0])
        self._is_worked &= bool(ways)
        how, *routes = ways or [Number(exact)]
        self._is_exact &= abs(how.value - exact) <= 1e-6 * self._size
        result = sheet.result(
            f"{action}_{effect.member}_{side}",
            _LETTERS[action],
            how,
            unit_of(sheet, action),
            find=Find(effect) if way > 0 else None,
            routes=routes,
        )
        place = f"{f'just {side}' if is_jump else 'at'} {track.label(x)}"
        start = f"{member_name(track.member)}, {place}" if track.member else place
        self._rows.append([escaped(start[0].upper() + start[1:] if track.beam else start), result])
        return result
