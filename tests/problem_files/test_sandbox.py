"""Problem files as the service meets them: through the sandbox, and surveyed."""

import json

import pytest

from grader.plugin import registry
from grader.plugin.records import FileError, OptionsError, PluginError, StalledError
from grader.plugin.trial import Outcome, summarise, try_seeds
from tests.problem_files.helpers import BEAM, SPAN, build, changed, span


@pytest.mark.slow
def test_a_file_is_a_type_that_is_never_listed(files):
    assert files.build(registry.FILE, 4, {"text": BEAM}) == build(BEAM, 4)
    assert files.complete_options(registry.FILE, {"text": BEAM}) == {"text": BEAM}
    info = files.describe_file(BEAM)
    assert (info.name, info.title) == ("file", "A beam")
    assert "load-left-out" in info.mistakes
    assert registry.FILE not in registry.names()
    with pytest.raises(PluginError, match="no problem type"):
        files.describe(registry.FILE)


def test_a_fault_comes_back_with_its_line(files):
    with pytest.raises(FileError) as raised:
        files.complete_options(registry.FILE, {"text": changed('"-w"', '"-q"')})
    assert isinstance(raised.value, OptionsError)
    assert raised.value.line == 9
    assert str(raised.value) == "loads[0].wy: unknown name 'q'; 'random' draws L, a, w"
    with pytest.raises(FileError, match="needs the option 'text'"):
        files.build(registry.FILE, 0, {})


def test_a_corrected_file_reworks_stored_givens(files):
    def rework(text):
        return files.rework(registry.FILE, 0, {"text": text}, {"L": 20, "a": 10, "w": 1.5})

    assert rework(BEAM).parts[0].key == pytest.approx(15 + 8.5)
    doubled = changed('"-w"', '"-k"')
    reworked = rework(changed("w = [", 'k = ["2 * w"]\nidle = [1, 2]\nw = [', doubled))
    assert reworked.parts[0].key == pytest.approx(30 + 8.5)
    assert reworked.givens == {"L": 20, "a": 10, "w": 1.5}
    with pytest.raises(FileError, match="now needs k, which was not drawn") as raised:
        rework(changed("w = [", "k = [1, 2]\nw = [", doubled))
    assert raised.value.line == 16


def surveyed(files, text, seeds=12):
    stored = [outcome.model_dump_json() for outcome in try_seeds(files, text, range(seeds))]
    return summarise([Outcome.model_validate(json.loads(each)) for each in stored])


@pytest.mark.slow
def test_a_sound_file(files):
    survey = surveyed(files, BEAM)
    assert (survey.seeds, survey.failed, survey.faults, survey.warnings) == (12, 0, (), ())
    keys = [build(BEAM, seed).parts[0].key for seed in range(12)]
    assert (survey.ranges[0].least, survey.ranges[0].greatest) == (min(keys), max(keys))
    (condition,) = survey.conditions
    # Of the 104 pairs of L and a, 84 meet it.
    assert (condition.line, condition.met / condition.tried) == (4, pytest.approx(84 / 104, 0.05))


def test_unstable_variants_block_use(files):
    text = span(random={"t": [0, 30, 90]}, supports={"A": "pin", "B": {"incline": "t"}})
    survey = surveyed(files, text)
    (fault,) = survey.faults
    assert f"In {survey.failed} of 12 variants, the structure is unstable" in fault.message
    assert 0 < survey.failed < 12
    assert fault.givens == {"t": 90}
    with pytest.raises(FileError, match=r"unstable.*\(with t = 90\)"):
        files.build(registry.FILE, fault.seed, {"text": text})


def _with_tip_load(sizes):
    return span(
        random={"Q": sizes},
        nodes=SPAN["nodes"] | {"C": [15, 0]},
        members=SPAN["members"] | {"BC": {"ends": ["B", "C"]}},
        loads=[*SPAN["loads"], {"node": "C", "fy": "-Q"}],
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (_with_tip_load([2, 12]), "R is zero, which is easier"),
        (_with_tip_load([2, 11.9]), "R is nearly zero"),
        (_with_tip_load([2, 11.7]), "R is ill-conditioned"),
        (_with_tip_load([2, 20]), "changes sign"),
        (_with_tip_load([2, 4]), "R is given away by Q"),
        (_with_tip_load([2, 3]), "Only 2 of 8 variants differ"),
        (span(), "Every student gets the same keys"),
        (changed("a < L - 1", "a == 1 and L == 7"), "is met by only"),
        (changed("It spans {L} m.", "{w * L / 2 + 17 * (1 - a / L)}"), "R is printed in"),
        (changed('"It spans {L} m."', "'$\\Detla$'"), "\\Detla was not typeset"),
        (
            span(random={"a": [9.9]}, loads=[{"member": "AB", "at": "a", "fy": -1e4}]),
            "R is ill-conditioned",
        ),
    ],
    ids=range(11),
)
def test_unfair_variants_are_warnings(files, text, words):
    survey = surveyed(files, text, 8)
    assert survey.faults == ()
    assert any(words in warning.message for warning in survey.warnings), survey.warnings


def test_a_likely_slip_is_the_first_warning_and_is_given_once(files):
    survey = surveyed(files, changed("-17", '"-17 * sin(60)"'))
    (doubt,) = (each for each in survey.warnings if "radians" in each.message)
    assert (survey.faults, survey.warnings[0], doubt.line) == ((), doubt, 10)


def test_a_broken_file_is_a_fault_of_every_seed(files):
    survey = surveyed(files, changed("units", "unit"))
    assert (survey.failed, [fault.line for fault in survey.faults]) == (12, [3])


def test_a_seed_that_finds_no_values_fails_alone(files):
    text = span(random={"a": [1, 2, 3, 4, 5, 6], "b": ["1 / (a - 2)"]})
    outcomes = try_seeds(files, text, range(20))
    failed = [outcome.seed for outcome in outcomes if outcome.faults]
    assert "divides by zero" in outcomes[failed[0]].faults[0]
    assert any(outcome.keys for outcome in outcomes[failed[0] :])


def test_a_file_that_stalls_is_not_tried_again(files, monkeypatch):
    calls = []

    def stall(*arguments):
        calls.append(arguments)
        raise StalledError("The problem file did not finish within 1 s.")

    monkeypatch.setattr(files, "build", stall)
    survey = surveyed(files, BEAM)
    assert (len(calls), survey.failed, len(survey.faults)) == (1, 12, 1)


def test_a_node_that_only_looks_joined_is_a_warning_at_its_line(files):
    text = changed('B = ["L", 0] }', 'B = ["L", 0], C = [3, 0], D = [3, -2] }')
    text = changed(
        "supports = { ", 'members.DC = { ends = ["D", "C"] }\nsupports = { D = "fixed", ', text
    )
    found = summarise(try_seeds(files, text, range(2))).warnings[0]
    assert (found.line, "C lies on the member AB" in found.message) == (5, True)
    assert files.warnings(text, 0) == {found.message: 5}


@pytest.mark.slow
@pytest.mark.parametrize(
    "tolerance",
    [
        '"absolute", value = 0.01',
        '"absolute", value = 1e-6',
        '"figures", value = 5',
        '"figures", value = 10',
        '"relative", value = 1e-5',
    ],
)
def test_a_strict_tolerance_passes_the_trial(files, tolerance):
    text = changed(
        '"L / 2" }', f'"L / 2", tolerance = {{ kind = {tolerance} }} }}', changed("-17", "-17.777")
    )
    assert summarise(try_seeds(files, text, range(4))).faults == ()


@pytest.mark.slow
@pytest.mark.parametrize(
    "task",
    [
        '{ influence_line = { shear = "AB", at = "a" } }',
        '{ equations = { cut = "AB", at = "a", keep = "A" } }',
    ],
)
def test_a_trial_sees_the_values_and_keys_of_tasks(files, task):
    text = f"""
        units = "kN-m"
        deck = ["A", "B"]
        random.a = [2, 3, 5]
        nodes = {{ A = [0, 0], B = [8, 0] }}
        members.AB = {{ ends = ["A", "B"] }}
        supports = {{ A = "pin", B = "roller" }}
        loads = [{{ member = "AB", wy = -7 }}]
        find.task = {task}
    """
    outcomes = try_seeds(files, text, range(4))
    survey = summarise(outcomes)
    assert survey.different == len({each.givens["a"] for each in outcomes}) > 1
    assert not [each for each in survey.warnings if "no use" in each.message]
