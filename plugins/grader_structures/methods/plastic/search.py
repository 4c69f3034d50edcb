"""The independent mechanisms, the combinations worth trying, and the one that governs."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from grader_structures.methods.naming import is_level, is_level_beam, is_sloping
from grader_structures.methods.plastic.linkage import Array, Linkage, Places, Turns
from grader_structures.methods.plastic.sites import Site
from grader_structures.methods.runs import Run, runs_of
from grader_structures.methods.working import UnsuitedError

MOST_MECHANISMS = 16
_NOTHING = 1e-7


class Independent(NamedTuple):
    """`kind` names it, as "beam" or "sway" does. `turns` has an entry for every site."""

    kind: str
    turns: Array


class Search:
    """With every site at one place, a mechanism is a vector of their rotations."""

    def __init__(self, linkage: Linkage, places: Places) -> None:
        self._linkage, self.places, self.sites = linkage, places, list(places)
        self.count = len(linkage.modes(places))
        if self.count > MOST_MECHANISMS:
            raise UnsuitedError(
                f"it has {self.count} independent mechanisms, and the limit is {MOST_MECHANISMS}"
            )
        self._strengths = np.array([site.strength for site in self.sites])
        self._works = np.array([linkage.work({s: at}, {s: 1.0}) for s, at in places.items()])
        self.independent = [self._forward(each) for each in self._independent()]
        basis = np.array([each.turns for each in self.independent])
        if not len(basis) == np.linalg.matrix_rank(basis, tol=_NOTHING) == self.count:
            raise UnsuitedError("its mechanisms are not those of beams, sways and joints")

    def hinges(self, turns: Array) -> Turns:
        least = _NOTHING * abs(turns).max()
        return {s: t for s, t in zip(self.sites, turns.tolist(), strict=True) if abs(t) > least}

    def work(self, turns: Array) -> float:
        work = float(self._works @ turns)
        return work if abs(work) > 1e-9 * abs(self._works).max() * abs(turns).max() else 0.0

    def factor(self, turns: Array) -> float:
        work = self.work(turns)
        return float(self._strengths @ abs(turns)) / work if work > 0 else np.inf

    def governing(self) -> Array:
        """The combination of least factor, by a linear program."""
        from scipy.optimize import linprog  # It is slow to import, and seldom needed.

        rows = np.vstack([self._linkage.misfits(self.places), self._works / abs(self._works).max()])
        costs = np.tile(self._strengths / self._strengths.max(), 2)
        found = linprog(costs, A_eq=np.hstack([rows, -rows]), b_eq=np.eye(len(rows))[-1])
        if not found.success:
            raise UnsuitedError("no mechanism of hinges at its joints and loads does work")
        turns: Array = found.x[: len(self.sites)] - found.x[len(self.sites) :]
        return turns

    def parts_of(self, turns: Array) -> list[int]:
        """Which of the independent mechanisms add up to it."""
        basis = np.array([each.turns for each in self.independent]).T
        shares = abs(np.linalg.lstsq(basis, turns, rcond=None)[0])
        return np.flatnonzero(shares > 1e-6 * shares.max()).tolist()

    def combinations(self) -> Iterator[Array]:
        """To the weakest sway, each other mechanism is added so as to close a hinge."""
        own = [each for each in self.independent if each.kind != "joint" and self.work(each.turns)]
        sways = [each for each in own if each.kind in ("sway", "gable")]
        if not sways:
            return
        first = min(sways, key=lambda each: self.factor(each.turns))
        best = first.turns
        for other in (each.turns for each in own if each is not first):
            sums = (
                self._joints_turned(best + abs(mine / theirs) * other)
                for site, mine in self.hinges(best).items()
                for near, theirs in self.hinges(other).items()
                if site.letter == near.letter
            )
            if tried := [each for each in sums if self._is_single(each)]:
                yield (least := min(tried, key=self.factor))
                best = min(best, least, key=self.factor)

    def _is_single(self, turns: Array) -> bool:
        places = {site: self.places[site] for site in self.hinges(turns)}
        return self.work(turns) > 0 and self._linkage.turns(places) is not None

    def _joints_turned(self, turns: Array) -> Array:
        for joint in (each.turns for each in self.independent if each.kind == "joint"):
            closing = [turns - turns[n] / joint[n] * joint for n in np.flatnonzero(joint)]
            turns = min([*closing, turns], key=lambda each: round(self.factor(each), 9))
        return turns

    def _forward(self, mechanism: Independent) -> Independent:
        """Its least rotation is 1, and its loads do no negative work."""
        least = min(map(abs, self.hinges(mechanism.turns).values()))
        turns = np.where(abs(mechanism.turns) < least, 0.0, mechanism.turns / least)
        return mechanism._replace(turns=-turns if self.work(turns) < 0 else turns)

    def _independent(self) -> Iterator[Independent]:
        at_letters = {s.letter: [o for o in self.sites if o.letter == s.letter] for s in self.sites}
        joints = {letter: own for letter, own in at_letters.items() if self._is_joint(own)}
        runs = runs_of(self._linkage.structure, joints)
        at_ends = [s for s in self.sites if any(s.node in run.ends for run in runs)]
        for run in runs:
            ends = [site for site in at_ends if self._ends(site, run)]
            inner = {
                s.letter: s for s in self.sites if s.member in run.members and s not in at_ends
            }
            for site in inner.values():
                groups = ([site, *others] for n in range(3) for others in combinations(ends, n))
                is_at_a_pin = site.at in (0, site.member.length) and not site.node
                for group in groups:
                    if self._linkage.turns({each: self.places[each] for each in group}):
                        yield Independent("end" if is_at_a_pin else "beam", self._modes(group)[0])
                        break
        yield from self._sways(runs, at_ends, joints)
        for own in joints.values():
            signs = {s: 1.0 if (s.at if s.node else s.side == "before") else -1.0 for s in own}
            yield Independent("joint", np.array([signs.get(site, 0.0) for site in self.sites]))

    def _is_joint(self, own: Sequence[Site]) -> bool:
        """Whether the joint can turn by itself, with a hinge on each side of it."""
        first = own[0]
        if first.node is None:
            return len(own) > 1
        support = self._linkage.structure.supports.get(first.node)
        return not (first.stronger or (support and "rz" in (*support.holds, *support.springs)))

    @staticmethod
    def _ends(site: Site, run: Run) -> bool:
        if site.node not in run.ends:
            return False
        member = run.member_at(site.node)
        is_rigid = not member.pinned[member.ends.index(site.node)]
        return site.member is member or (bool(site.stronger) and is_rigid)

    def _modes(self, sites: Sequence[Site]) -> Array:
        own = self._linkage.modes({site: self.places[site] for site in sites})
        modes = np.zeros((len(own), len(self.sites)))
        modes[:, [self.sites.index(site) for site in sites]] = own
        return modes

    def _sways(
        self, runs: Sequence[Run], sites: Sequence[Site], joints: Mapping[str, Sequence[Site]]
    ) -> Iterator[Independent]:
        """The runs stay straight and no joint turns by itself. Each turns a run of its own."""
        modes, structure = self._modes(sites), self._linkage.structure
        runs = sorted(
            runs, key=lambda r: (not is_sloping(r.members[0]), not is_level(r.members[0]))
        )
        nodes = [node for node in joints if joints[node][0].node]
        rows = []
        for mode in modes:
            turns = dict(zip(self.sites, mode.tolist(), strict=True))
            moves = self._linkage.moved(self.places, turns).movements
            at = {node: complex(own["x"], own["y"]) for node, own in moves.items()}
            chords = [((at[r.ends[1]] - at[r.ends[0]]) / (r.end - r.start)).imag for r in runs]
            rows.append([*(moves[node]["rz"] for node in nodes), *chords, *mode])
        for pivot, row in _reduced(np.array(rows)):
            if pivot < len(nodes):
                continue
            chords = row[len(nodes) : len(nodes) + len(runs)].tolist()
            turned = [run for run, turn in zip(runs, chords, strict=True) if abs(turn) > _NOTHING]
            slopes = [run for run in turned if is_sloping(run.members[0])]
            kind = "beam" if is_level_beam(structure) else "sway"
            if any(a.end == b.start for a in slopes for b in slopes):
                kind = "gable"
            held = {*structure.supports, *(n for r in runs if r not in turned for n in r.ends)}
            if len(turned) == 1 and not held.issuperset(turned[0].ends):
                kind = "cantilever"
            yield Independent(kind, row[len(nodes) + len(runs) :])


def _reduced(rows: Array) -> list[tuple[int, Array]]:
    """Each row of the reduced echelon form, with the column of its leading 1."""
    pivots: dict[int, int] = {}
    for column in range(rows.shape[-1] if len(rows) else 0):
        waiting = [n for n in range(len(rows)) if n not in pivots]
        best = max(waiting, key=lambda n: abs(rows[n, column]), default=None)
        if best is not None and abs(rows[best, column]) > _NOTHING:
            lead = rows[best] / rows[best, column]
            rows = rows - np.outer(rows[:, column], lead)
            rows[best], pivots[best] = lead, column
    return [(column, rows[n]) for n, column in pivots.items()]
