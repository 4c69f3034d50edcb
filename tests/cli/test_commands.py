import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import plugins
from tests.support.api import BUNDLED
from tests.support.servers import Installation, free_port

pytestmark = pytest.mark.slow


@pytest.fixture
def grader(tmp_path):
    return Installation(tmp_path)


def test_types_lists_the_bundled_types(grader):
    listed = json.loads(grader.output("types", "--json"))
    assert set(BUNDLED) <= {each["name"] for each in listed if each["title"]}
    assert not (grader.folder / "data").exists()


def test_a_type_that_hangs_on_import_hides_no_other(tmp_path):
    (tmp_path / "stuck.py").write_text("import time; time.sleep(3600)")
    plugins.install(tmp_path, {"stuck": "stuck:Type", "sum": "sample_types:Sum"})
    done = Installation(tmp_path, PYTHONPATH=tmp_path, GRADER_PLUGIN_SECONDS=5).run("types")
    assert done.returncode == 0
    assert "Sum of two loads" in done.stdout
    assert "stuck did not finish within 5 s" in done.stderr


def test_a_command_that_fails_to_load_hides_no_other(tmp_path):
    plugins.install(tmp_path, {"extra": "nowhere:command"}, "grader.commands")
    grader = Installation(tmp_path, PYTHONPATH=tmp_path)
    assert "solve" in grader.output("--help")
    assert "ModuleNotFoundError" in grader.run("extra", "--flag").stderr


@pytest.mark.parametrize("name", BUNDLED)
def test_generate_gives_a_structure_that_solves_to_its_keys(grader, name):
    lines = grader.output("generate", name, "--seed", 7, "--count", 2, "--json").splitlines()
    assert grader.output("generate", name, "--seed", 8, "--json") == lines[1]
    variant = json.loads(lines[0])
    assert list(variant) == ["type", "seed", "givens", "parts", "structure", "method", "steps"]
    (grader.folder / "s.json").write_text(json.dumps(variant["structure"]))
    results = json.loads(grader.output("solve", "s.json", "--json"))["results"]
    shared = results.keys() & variant["parts"].keys()
    assert shared
    for part in shared:
        assert variant["parts"][part]["key"] == pytest.approx(results[part]["value"], abs=1e-9)


def test_roster_preview(grader):
    folder = Path(__file__).parents[1] / "enrolment" / "class_lists"
    read = json.loads(grader.output("roster", "preview", folder / "canvas.csv", "--json"))
    assert read == json.loads((folder / "canvas.expected").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("arguments", "variables", "cause"),
    [
        ("generate nothing", {}, "no problem type 'nothing'"),
        ("generate moment-distribution --option spams=2", {}, "spams"),
        ("roster preview missing.csv", {}, "missing.csv"),
        ("token nobody@example.edu", {}, "no account"),
        ("user add nonsense", {}, "not an email address"),
        ("serve --host é..x", {}, "Choose another with --host"),
        ("worker", {}, "GRADER_BROKER_URL"),
        ("serve", {"GRADER_BROKER_URL": "nonsense"}, "GRADER_BROKER_URL"),
        ("serve", {"GRADER_DATABASE_URL": "mysql://x"}, "GRADER_DATABASE_URL"),
        ("serve", {"GRADER_DATABASE_URL": "sqlite:///no/folder/x"}, "Cannot open"),
    ],
)
def test_bad_input_exits_2_with_its_cause(tmp_path, arguments, variables, cause):
    done = Installation(tmp_path, **variables).run(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_a_port_in_use_is_named(grader):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = grader.run("serve", "--port", taken.getsockname()[1])
    assert (done.returncode, "--port" in done.stderr) == (2, True)


@pytest.mark.skipif(sys.platform == "win32", reason="It has no SIGINT to send")
def test_a_sweep_names_its_broker_and_stops_quietly_at_ctrl_c(tmp_path):
    broker = f"redis://127.0.0.1:{free_port()}/0"
    grader = Installation(tmp_path, GRADER_BROKER_URL=broker)
    with grader.start("sweep", stderr=subprocess.PIPE, text=True) as sweep:
        assert broker in sweep.stderr.readline()
        sweep.send_signal(signal.SIGINT)
        assert "Aborted" not in sweep.communicate(timeout=60)[1]
    assert sweep.returncode == 0


def test_plugin_check_exits_1_on_faults(tmp_path, sample_types):
    grader = Installation(tmp_path, PYTHONPATH=sample_types)
    assert "conforms over 5 seeds" in grader.output("plugin", "check", "sum", "--seeds", 5)
    done = grader.run("plugin", "check", "raises", "--seeds", 1)
    assert (done.returncode, "the span is zero" in done.stdout) == (1, True)
