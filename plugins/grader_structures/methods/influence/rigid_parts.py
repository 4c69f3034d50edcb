"""Müller-Breslau's principle on a determinate beam: its displaced shape, part by part."""

from grader_structures.mechanics import NodeEffect
from grader_structures.methods.expressions import ZERO, Expression, Number, Result, amount
from grader_structures.methods.influence import figures
from grader_structures.methods.influence.beams import Part, Release
from grader_structures.methods.influence.line import Line, on_a_line
from grader_structures.methods.influence.ordinates import Ordinates, Spot
from grader_structures.methods.naming import escaped, subscripted
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block

Point = tuple[float, Expression]


def write(ordinates: Ordinates, release: Release) -> Line:
    sheet, shape = ordinates.sheet, _Shape(ordinates, release)
    for part in release.parts:
        shape.move(part)
    line = ordinates.line(ordinates.positions)
    closing = "The displaced shape is the influence line."
    if None in ordinates.deck.beams:
        closing = (
            "Floor beams share a load between their two nodes. So the line joins the heights of "
            "the deck's nodes by straight lines."
        )
    points = sorted((spot, y.value) for spot, y in shape.heights.items())
    hinges = {release.x[part.nodes[end]] for part in release.parts for end in (0, -1)}
    hinges = {*sorted(hinges)[1:-1], *([release.cut] if release.turn else [])}
    level = sheet.structure.nodes[ordinates.deck.nodes[0]][1]
    moves = [(complex(ordinates.origin + x, level), y * 1j) for (x, _), y in points]
    dots = [move for move, ((x, _), y) in zip(moves, points, strict=True) if y and x in hinges]
    sheet.step(
        f"Release the {escaped(ordinates.words)}",
        f"{figures.how_released(sheet, ordinates.effect)} No part bends, so the shape can kink "
        "only at a hinge.",
        *shape.blocks,
        closing,
        ordinates.table((spot, y.value or y) for spot, y in sorted(ordinates.found.items())),
        figure=figures.displaced(sheet, line, [moves], dots),
    )
    return line


class _Shape:
    """`heights` are those of the nodes, and of the two faces of the cut."""

    def __init__(self, ordinates: Ordinates, release: Release) -> None:
        self._ordinates, self._release = ordinates, release
        self.heights: dict[Spot, Result] = {}
        self.blocks: list[Block] = []
        effect, cut = release.effect, release.cut
        self._names = {x: escaped(node) for node, x in release.x.items()}
        if not isinstance(effect, NodeEffect):
            letter = ordinates.sheet.letter(effect.member, effect.at or 0.0)
            self._names.setdefault(cut, escaped(letter or "the section"))

    def move(self, part: Part) -> None:
        release, names = self._release, self._names
        called = f"Part {escaped('–'.join((part.nodes[0], part.nodes[-1])))}"
        xs, held = ([release.x[node] for node in nodes] for nodes in part)
        holders = f"{'held' if held[1:] else 'clamped'} at {listed(names[x] for x in held)}"
        if part is release.own and not isinstance(release.effect, NodeEffect):
            self._open(f"{called} is {holders}.", xs, held)
            return
        lifted = release.height if part is release.own else lambda _: 0.0
        points = [(x, self._known(x) or amount(lifted(x))) for x in held]
        if part is release.own and not held[1:]:
            points.append((held[0] + 1, amount(release.height(held[0] + 1))))
            how = "stays level, at a height of 1" if points[0][1].value else "has a slope of 1"
        elif any(y.value for _, y in points):
            heights = (
                f"{'$' + y.symbol + '$' if isinstance(y, Result) else round(y.value)}"
                for _, y in points
            )
            both = zip(heights, held, strict=True)
            how = f"runs straight through {listed(f'{y} at {names[x]}' for y, x in both)}"
        else:
            how = f"is {holders}, so it does not move"
        self._say(f"{called} {how}.", self._along(points, xs))

    def _open(self, opening: str, xs: list[float], held: list[float]) -> None:
        """The part that is cut: first the heights at the cut, then each side of it."""
        release, cut, name = self._release, self._release.cut, self._names[self._release.cut]
        sides = [[x for x in held if release.is_right(x) == is_right] for is_right in (False, True)]
        if all(sides):
            a, b = Number(cut - held[0], "a"), Number(held[1] - cut, "b")
            span = Number(held[1] - held[0], "L")
            faces = [-a / span, b / span] if release.step else [release.turn * a * b / span]
            why = "The two sides stay parallel, so they share the step of 1 in the ratio of"
            if release.turn:
                why = "The slopes of the two sides differ by 1, which fixes the height from"
            why += f" the lengths $a$ and $b$ from {name} to those points, $L$ apart:"
        else:
            faces = [amount(release.height(cut, side)) for side in (-1, 1)][
                : 1 + bool(release.step)
            ]
            still, free = ("left", "right") if sides[0] else ("right", "left")
            side = 1 if sides[0] else -1
            slope = round(side * release.height(cut + side))
            moves = (
                f"turns to a slope of ${{{slope}}}$" if release.turn else "moves without turning"
            )
            why = f"So it stays still to the {still} of {name}, and {moves} on the {free}."
        spots = self._faces()
        found = [self._put(spot, how) for spot, how in zip(spots, faces, strict=True)]
        self._say(f"{opening} {why}", found)
        rest: list[Result] = []
        for side, face, own in zip((-1, 1), (found[0], found[-1]), sides, strict=True):
            # With no support away from the cut, it is the slope that is known.
            beyond = amount(release.height(cut + side))
            far = (own[0], ZERO) if own and own[0] != cut else (cut + side, beyond)
            rest += self._along([(cut, face), far], [x for x in xs if side * (x - cut) > 0])
        self._say("Each side is straight, so:" if any(y.value for y in rest) else "", rest)

    def _faces(self) -> list[Spot]:
        """At a member's end, one face is the node."""
        release = self._release
        is_node = release.cut in release.x.values()
        sides = (0 if is_node and side == release.node_side else side for side in (-1, 1))
        return [Spot(release.cut, side) for side in (sides if release.step else [0])]

    def _known(self, x: float) -> Result | None:
        found = self.heights.get(Spot(x))
        return found if found and found.value else None

    def _along(self, points: list[Point], xs: list[float]) -> list[Result]:
        new = [x for x in xs if Spot(x) not in self.heights]
        if not any(y.value for _, y in points):
            return [self._put(Spot(x), ZERO) for x in new]
        at = dict(points)
        return [self._put(Spot(x), at.get(x) or on_a_line(points[0], points[1], x)) for x in new]

    def _put(self, spot: Spot, how: Expression) -> Result:
        """It is an ordinate where the unit load can stand, and otherwise only a height."""
        ordinates = self._ordinates
        if spot.position in ordinates.positions and ordinates.spot(*spot) == spot:
            found = ordinates.put(spot, how)
        else:
            side = {-1: ", left", 0: "", 1: ", right"}[spot.side]
            name = self._names[spot.position].replace("\\", "")
            symbol = subscripted("h", f"{name}{side}")
            found = ordinates.sheet.result(f"h_{name}", symbol, how, ordinates.unit)
        self.heights[spot] = found
        return found

    def _say(self, sentence: str, results: list[Result]) -> None:
        self.blocks += [sentence, *(each for each in results if each.value)]
