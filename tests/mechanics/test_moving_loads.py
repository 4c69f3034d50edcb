"""No scanned position beats a reported extreme, and the reported position attains it."""

from itertools import pairwise
from random import Random

import numpy as np
import pytest

from grader_structures.mechanics import MemberEffect
from tests.mechanics import brute_force as slow
from tests.mechanics.builders import analyse, bridge, length_of

# From seed 24 on, bridges have curves and shear strain, and slopes are asked for too.
PLAIN = 24
SEEDS = [*range(PLAIN), 25, 26]
TRAINS = ("wheels", "trailing", "short", "patch", "endless")
SIGNS = {"max": 1, "min": -1}
NUDGE = 2e-8


class Scan:
    """A random bridge, solved once for each grid position of each load that is asked about."""

    def __init__(self, seed):
        self.rng = Random(seed)
        further = seed % 1000 >= PLAIN
        self.file = bridge(self.rng, further=further)
        self.quantities = slow.QUANTITIES if further else slow.QUANTITIES[:4]
        self.member = self.rng.choice(list(self.file["members"]))
        self.length = length_of(self.file, self.member)
        self.standing = slow.solved(self.file, self.file["loads"])
        self.train = self.rng.choice(TRAINS[:1] * 2 + TRAINS)
        self._states = {}

    def states(self, name):
        if name not in self._states:
            file, load = self.file, self.file["moving"][name]
            if load.get("pattern"):
                cuts = np.arange(0, slow.stations(file)[-1] + 0.1, 0.5)
                cases = {cut: slow.udl_loads(file, load["udl"], *cut) for cut in pairwise(cuts)}
            else:
                grid = slow.positions(file, load, 0.5)
                cases = {place: slow.train_loads(file, load, *place) for place in grid}
            self._states[name] = {key: slow.solved(file, loads) for key, loads in cases.items()}
        return self._states[name]

    def worse(self, state, find, section):
        return max(SIGNS[find["extreme"]] * value for value in slow.read(state, find, section))

    def scanned(self, find, section, leave_out=None):
        worst = self.worse(self.standing, find, section) if find["with_loads"] else 0
        for name in set(find["under"]) - {leave_out}:
            values = [max(self.worse(s, find, section), 0) for s in self.states(name).values()]
            worst += sum(values) if name == "lane" else max(values)
        return worst

    def attained(self, find, result):
        """The value with every load where the result puts it."""
        worst = self.worse(self.standing, find, result.section) if find["with_loads"] else 0
        for placed in result.placements:
            if placed.front is None:
                loads = [w for c in placed.covered for w in slow.udl_loads(self.file, 5, *c)]
                worst += self.worse(slow.solved(self.file, loads), find, result.section)
            else:
                worst += max(self.beside(find, placed, result.section))
        return worst

    def beside(self, find, placed, section):
        """The values at a position and a hair to either side, as an extreme may be a limit."""
        load = self.file["moving"][placed.load]
        assert load["travel"] in ("both", placed.direction)
        for nudge in (0, -NUDGE, NUDGE):
            if "wheel" in find:
                place = round(placed.wheels[find["wheel"] - 1], 11) + nudge
                section = slow.section_at(self.file, self.member, place)
                if not -1e-12 <= section <= self.length + 1e-12:
                    continue
            front = round(placed.front, 11) + nudge
            loads = slow.train_loads(self.file, load, front, placed.direction)
            yield self.worse(slow.solved(self.file, loads), find, section)
            if not nudge:
                inside = [slow.just_inside(self.file, self.member, section, w) for w in loads]
                yield self.worse(slow.solved(self.file, inside), find, section)

    def finds(self, quantities, lists):
        for quantity in quantities:
            for extreme in SIGNS:
                under, with_loads = self.rng.choice(lists), self.rng.random() < 0.5
                yield {**quantity, "extreme": extreme, "under": under, "with_loads": with_loads}

    def check(self, find, scanned):
        result = analyse({**self.file, "find": {"it": find}}).results()["it"]
        value = SIGNS[find["extreme"]] * result.value
        assert scanned <= value + 1e-7 * (1 + abs(value)), find
        assert self.attained(find, result) == pytest.approx(value, rel=1e-5, abs=1e-3), find
        return result


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_at_a_section_or_node(seed):
    scan = Scan(seed)
    at = scan.rng.choice([0, 1, 0.5, scan.rng.random()]) * scan.length
    quantities = [{quantity: scan.member, "at": at} for quantity in scan.quantities]
    quantities += [
        {"reaction": scan.rng.choice(list(scan.file["supports"])), "dof": scan.rng.choice("xy")},
        {"displacement": scan.rng.choice(scan.file["deck"]), "dof": scan.rng.choice("xy")},
    ]
    for find in scan.finds(quantities, [[scan.train], ["lane"], [scan.train, "lane"]]):
        scan.check(find, scan.scanned(find, at))


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_anywhere(seed):
    scan = Scan(1000 + seed)
    quantities = [{quantity: scan.member, "at": "anywhere"} for quantity in scan.quantities]
    lists = [[scan.train], [scan.train], ["lane"], [scan.train, "lane"], ["wheels", "short"]]
    for find in scan.finds(quantities, lists):
        result = scan.check(find, max(scan.scanned(find, scan.length * i / 6) for i in range(7)))
        # The brute force is coarse, so the search is also held against exact values at sections.
        quantity = next(key for key in scan.quantities if key in find)
        near = (result.section + scan.length * np.array([-1e-2, -1e-3, 1e-3, 1e-2])).clip(
            0, scan.length
        )
        sections = [*np.linspace(0, scan.length, 14).tolist(), *near.tolist()]
        envelope = analyse(scan.file).envelope(
            scan.member, quantity, find["under"], sections, find["with_loads"]
        )
        slack = 1e-7 * (1 + abs(result.value))
        if find["extreme"] == "max":
            assert max(envelope.greatest) <= result.value + slack
        else:
            assert min(envelope.least) >= result.value - slack


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_under_a_wheel(seed):
    scan = Scan(2000 + seed)
    name = scan.rng.choice(TRAINS[:3])
    behind = slow.offsets(scan.file["moving"][name])
    wheel = scan.rng.randrange(len(behind))
    quantities = [{quantity: scan.member, "wheel": wheel + 1} for quantity in scan.quantities]
    for find in scan.finds(quantities, [[name], [name], ["lane", name]]):
        scanned = []
        for (front, direction), state in scan.states(name).items():
            place = front - behind[wheel] if direction == "right" else front + behind[wheel]
            section = slow.section_at(scan.file, scan.member, place)
            if -1e-9 <= section <= scan.length + 1e-9:
                scanned.append(scan.worse(state, find, section) + scan.scanned(find, section, name))
        result = scan.check(find, max(scanned))
        placed = result.placements[-1]
        assert placed.critical_wheel == wheel + 1
        under = slow.section_at(scan.file, scan.member, placed.wheels[wheel])
        assert under == pytest.approx(result.section, abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_ordinates_are_the_effects_of_a_unit_load(seed):
    scan = Scan(3000 + seed)
    file, analysis = scan.file, analyse(scan.file)
    left, right = (slow.stations(file)[file["deck"].index(node)] for node in scan.member)
    anywhere = scan.rng.uniform(0, slow.stations(file)[-1])
    places = [left, right, (left + right) / 2]
    at = abs(slow.section_at(file, scan.member, scan.rng.choice(places)))
    for position in [anywhere, *places]:
        state = slow.solved(file, slow.wheel_loads(file, 1, position))
        for quantity in scan.quantities:
            find = {quantity: scan.member, "at": at, "unit_load_at": position}
            finds = {side: {**find, "side": side} for side in ("before", "after")}
            ordinates = [r.value for r in analyse({**file, "find": finds}).results().values()]
            assert ordinates == pytest.approx(slow.read(state, find, at), abs=1e-9)
            if position == anywhere:
                line = analysis.influence_line(MemberEffect(quantity, scan.member, at))
                assert line.at(position) == pytest.approx(ordinates[0], abs=1e-9)
