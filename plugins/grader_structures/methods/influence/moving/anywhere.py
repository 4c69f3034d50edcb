"""An extreme whose section must be found too: anywhere along a member, or under one wheel."""

from dataclasses import replace

from grader_structures.mechanics import (
    Find,
    Member,
    MemberEffect,
    PositionOf,
    Side,
    SpreadLoad,
    Train,
)
from grader_structures.methods import labels, naming
from grader_structures.methods.expressions import Expression, Number
from grader_structures.methods.influence.moving import sections
from grader_structures.methods.influence.moving.absolute import Absolute
from grader_structures.methods.influence.moving.bisecting import Span
from grader_structures.methods.method import Forces
from grader_structures.methods.worksheet import Worksheet

_SIDES: tuple[Side, ...] = ("after", "before")


class Anywhere:
    def __init__(self, sheet: Worksheet, forces: Forces) -> None:
        self._sheet, self._forces = sheet, forces
        self._spans: dict[tuple[str, str, Span], Absolute] = {}

    def write(self, find: Find, effect: MemberEffect) -> None:
        structure = self._sheet.structure
        member, loads = structure.members[effect.member], [structure.moving[n] for n in find.under]
        standing = self._standing_udls(find, member)
        sags = (find.extreme == "max") == (member.axis[0] > 0)
        if effect.quantity == "moment" and sags and standing is not None:
            trains = [load for load in loads if isinstance(load, Train)]
            wheeled = [train for train in trains if train.wheels]
            cover = all(t.udl_end >= member.length for t in trains if not t.wheels)
            if self._is_simple(member, may_overhang=not (trains or standing)):
                if not wheeled:
                    why = (
                        "On a simple span, the greatest moment that a uniform load gives at a "
                        "section is in proportion to the product of its distances from the "
                        "supports. So it is greatest at midspan"
                    )
                    return self._at(find, effect, Number(member.length, "L") / 2, why)
                if len(wheeled) == 1 and not wheeled[0].udl and cover:
                    udls = [*standing, *(load.udl for load in loads if load.udl)]
                    return self._bisect(find, member, wheeled[0], udls)
        return self._search(find, effect, member)

    def _standing_udls(self, find: Find, member: Member) -> list[float] | None:
        """Their intensities, if each standing load that counts is uniform over the span."""
        found = []
        for load in self._sheet.structure.loads if find.with_loads else ():
            if not isinstance(load, SpreadLoad):
                return None
            w, *others = {
                load.intensity(load.start + n * (load.end - load.start) / 2) for n in range(3)
            }
            is_whole = (load.member, load.start, load.end) == (member.name, 0, member.length)
            if others or w.real or w.imag >= 0 or not is_whole:
                return None
            found.append(-w.imag)
        return found

    def _is_simple(self, member: Member, *, may_overhang: bool) -> bool:
        """Whether it is a level span of the deck, whose ends take no moment from its own loads."""
        analysis, deck = self._sheet.analysis, self._sheet.structure.deck
        if not (deck and member.name in deck.beams and naming.is_level(member)):
            return False
        if len(deck.beams) == len(self._sheet.structure.members) == 1:
            supports = self._sheet.structure.supports.values()
            if not any("rz" in (*each.holds, *each.springs) for each in supports):
                return True
        panel = deck.beams.index(member.name)
        low, high = deck.positions[panel : panel + 2]
        for at in (0.0, member.length):
            line = analysis.influence_line(MemberEffect("moment", member.name, at))
            for start, end, area in line.signed_areas():
                hogs = area * member.axis[0] < 0 and not low < (start + end) / 2 < high
                if abs(area) > 1e-9 * member.length**2 and not (may_overhang and hogs):
                    return False
        return True

    def _bisect(self, find: Find, member: Member, train: Train, udls: list[float]) -> None:
        span = Span.under(member.length, train, sum(udls))
        peaks = span.peaks(span.wheels[find.wheel - 1]) if find.wheel else span.ranked()
        left, right = member.ends if member.axis[0] > 0 else member.ends[::-1]
        ahead = [left if way == "left" else right for way in train.directions[::-1]]
        ties = [(n, p) for n in ahead for p in peaks if p.moment > (1 - 1e-9) * peaks[0].moment]
        if len(ties) > 1 and PositionOf(find) in self._sheet.asked.finds.values():
            key = self._sheet.analysis.result(PositionOf(find)).value  # It only settles the tie.
            keys = dict(zip(member.ends, (key, member.length - key), strict=True))
            ties.sort(key=lambda tie: abs(tie[1].section - keys[tie[0]]))
        node, at = ties[0]
        absolute = Absolute(self._sheet, member, node, span, udls)
        self._spans.setdefault((member.name, node, span), absolute).write(find, at)

    def _search(self, find: Find, effect: MemberEffect, member: Member) -> None:
        structure = self._sheet.structure
        at = self._sheet.analysis.result(PositionOf(find)).value
        loaded = [x for name, x in structure.load_positions() if name == member.name]
        stops = (x for x in (0.0, member.length, *loaded) if abs(x - at) < 2e-7 * member.length)
        at, is_level = next(stops, at), naming.is_level(member)
        why = (
            "No simple rule gives the section. Work the extreme at sections along the member, and "
            "close in on the worst. That search was made by computer, and it gives"
        )
        if at in (0, member.length) and is_level and not (find.wheel or find.with_loads):
            hogs = (find.extreme == "min") == (member.axis[0] > 0)
            if effect.quantity == "shear":
                why = "Downward loads make the shear fall from left to right, so it is worst at"
            elif effect.quantity == "moment" and hogs:
                why = (
                    "Under downward loads, a member hogs most at one of its ends. Trying both "
                    "shows that the worse is at"
                )
        self._at(find, effect, Number(at), why)

    def _at(self, find: Find, effect: MemberEffect, place: Expression, why: str) -> None:
        sheet, structure, at = self._sheet, self._sheet.structure, place.value
        member, sought = structure.members[effect.member], PositionOf(find)
        is_new, name = not sheet.letter(member.name, at), sheet.name_section(member.name, at)
        start, words = (
            naming.escaped(member.ends[0]),
            naming.escaped(labels.question(structure, find)),
        )
        is_asked = sought in sheet.asked.finds.values()
        x = sheet.result("s", "s", place, sheet.units.length, find=sought if is_asked else None)
        sheet.answer(sought, x)
        sheet.step(
            "Find the worst section",
            f"{why} this distance from {start}:" if isinstance(place, Number) else f"{why}:",
            x,
            f"Call that section {name}." if is_new else f"That is at {naming.escaped(name)}.",
        )
        if is_new:
            told = ""
            if isinstance(place, Number) and not is_asked:
                told = f" It is {naming.escaped(naming.along(structure, member, at))}."
            sheet.setting.append(f"{name} is the section with the {words}.{told}")
        side: Side = "after"
        if find.with_loads:
            diagram = sheet.analysis.diagram(member.name, effect.quantity)
            sign = 1 if find.extreme == "max" else -1
            side = max(_SIDES, key=lambda each: sign * diagram.at(at, each))
        sections.write(sheet, self._forces, find, replace(effect, at=at, side=side))
