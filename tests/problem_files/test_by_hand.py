"""The hand methods reach the solver's keys, and are left out where they do not."""

import json
import random

import pytest

from grader_structures.mechanics import Analysis, StructureError, parse
from grader_structures.problem_file import by_hand
from grader_structures.problem_file.by_hand import distribution, statics
from tests.problem_files.helpers import EXAMPLES, ROOT, build, plain, span

CASES = ROOT / "tests" / "mechanics" / "cases"
COURSE = [
    path
    for path in sorted((CASES / "course").glob("*.json"))
    if not path.stem.startswith(("suspension", "udl-absolute"))
]


def worked(analysis, methods=by_hand.METHODS):
    """Each find's value by hand. Nothing is hidden here: a method's own faults are raised."""
    values = {}
    for method in methods:
        for working in method(analysis):
            assert working.agrees(analysis)
            values |= working.values
    return {name: values.get(find) for name, find in analysis.structure.finds.items()}


@pytest.mark.slow
@pytest.mark.parametrize("path", COURSE, ids=lambda path: path.stem)
def test_course_examples_are_worked_to_their_independent_values(path):
    expected = json.loads(path.with_suffix(".expected").read_text())["values"]
    found = worked(Analysis(parse(json.loads(path.read_text()))))
    assert found == pytest.approx(expected, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_is_worked_to_its_keys(path):
    variant = build(path.read_text(), 3)
    keys = {part.name: part.key for part in variant.parts}
    assert worked(Analysis(parse(variant.structure))) == pytest.approx(keys)
    assert any(step.figure for step in variant.steps)


def random_file(seed):
    """A beam or a portal, with members either way round and every kind of load."""
    pick = random.Random(seed)
    if seed % 2:
        xs = [0, *sorted(pick.sample(range(2, 30, 2), pick.randint(1, 4)))]
        nodes = {f"n{i}": [x, 0] for i, x in enumerate(xs)}
        supports = {node: "roller" for node in nodes if pick.random() < 0.7}
        supports[pick.choice([*nodes])] = pick.choice(["pin", "fixed"])
    else:
        lean = pick.choice([0, 0, 1.5])
        nodes = {"A": [0, 0], "B": [lean, 4], "C": [7, 4], "D": [7, pick.choice([0, -1])]}
        supports = {
            "A": pick.choice(["pin", "fixed"]),
            "D": pick.choice(["pin", "fixed", "roller"]),
        }
    names = [*nodes]
    members = {
        a + b: {"ends": [a, b][:: pick.choice([1, -1])], "EI": pick.choice([9000, 9000, 20000])}
        for a, b in zip(names, names[1:], strict=False)  # noqa: RUF007
    }
    hinges = [node for node in names[1:-1] if pick.random() < 0.25]
    loads, find = [], {}
    for name, member in members.items():
        size, other = pick.randint(20, 90), pick.randint(-60, 60)
        loads += pick.sample(
            [
                {"member": name, "wy": -size, "projected": True},
                {"member": name, "wy": [other, -size]},
                {"member": name, "wx": [size, 0], "wy": other, "from": 0.5, "to": 1.75},
                {"member": name, "at": 1, "fx": other, "fy": -size},
                {"member": name, "at": 1.5, "mz": size},
                {"node": member["ends"][0], "fy": -size, "fx": other},
                {"node": member["ends"][1], "mz": 0 if member["ends"][1] in hinges else size},
            ],
            2,
        )
        for quantity in ("shear", "moment"):
            side, extreme = pick.choice(["before", "after"]), pick.choice(["max", "min"])
            find[f"{quantity}{name}"] = {
                quantity: name,
                "at": pick.choice([0, 1, 1.5]),
                "side": side,
            }
            find[f"peak{quantity}{name}"] = {quantity: name, "at": "anywhere", "extreme": extreme}
    moved = pick.choice([*supports])
    loads.append({"node": moved, "dy": -0.01, "rz": 0.002 if supports[moved] == "fixed" else 0.0})
    find |= {f"R{node}": {"reaction": node, "dof": "y"} for node in list(supports)[:2]}
    keys = {"nodes": nodes, "members": members, "supports": supports, "hinges": hinges}
    return {"units": "kip-ft", **keys, "loads": loads, "find": find}


def test_random_beams_and_portals():
    done = {"determinate": 0, "indeterminate": 0}
    for seed in range(60):
        try:
            analysis = Analysis(parse(random_file(seed)))
            found = worked(analysis, [statics.workings, distribution.workings])
        except ValueError as error:
            assert isinstance(error, StructureError) or "more ways than one" in str(error), seed
            continue
        keys = {name: result.value for name, result in analysis.results().items()}
        along = [name for name in keys if name[0] != "R" or seed % 2]
        assert [found[n] for n in along] == pytest.approx([keys[n] for n in along], abs=1e-6), seed
        done["indeterminate" if analysis.indeterminacy else "determinate"] += 1
    assert min(done.values()) > 8


def test_the_steps_show_the_students_numbers():
    reactions = build(span()).steps[0]
    assert reactions.title == "Find the reactions"
    assert "− 10 R A + 6 × 10 = 0" in plain(reactions.html)


def test_a_structure_that_no_method_covers_gets_the_general_solution():
    text = span(supports={"A": "fixed", "B": {"springs": {"y": 0.01}}})
    titles = [step.title for step in build(text).steps]
    assert titles == ["Reactions", "Shear diagram", "Moment diagram", "Answers"]


def test_working_that_disagrees_with_the_solver_is_not_shown(monkeypatch):
    analysis = Analysis(parse(json.loads(span())))
    assert by_hand.steps(analysis)
    solved = statics.equilibrium.solved
    monkeypatch.setattr(
        statics.equilibrium, "solved", lambda *a: {n: 1.001 * v for n, v in solved(*a).items()}
    )
    assert by_hand.steps(analysis) == []
