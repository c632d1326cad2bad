import json
import subprocess

import pytest

from fzn_sched import __version__
from fzn_sched.cli.main import main


def known_solvers():
    listed = subprocess.run(["minizinc", "--solvers-json"], capture_output=True, check=True).stdout
    return [solver["name"] for solver in json.loads(listed)]


def test_register_and_unregister_at_home(monkeypatch, tmp_path, capsys):
    home = tmp_path / "Zoë's home"
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.delenv("MZN_SOLVER_PATH", raising=False)
    assert main(["register"]) == main(["register"]) == 0
    assert "MZN_SOLVER_PATH" not in capsys.readouterr().out
    assert known_solvers().count("fzn-sched") == 1
    command = ["minizinc", "--solver", "fzn-sched", "-"]
    assert subprocess.check_output(command, input="var 1..3: x; solve maximize x;", text=True).startswith("x = 3;")
    assert main(["unregister"]) == 0
    assert not list((home / ".minizinc" / "solvers").iterdir())
    assert main(["unregister"]) == 0
    assert "not registered" in capsys.readouterr().out


def test_another_folder_keeps_its_other_files(tmp_path, capsys):
    (tmp_path / "other.msc").touch()
    assert main(["register", "--dir", str(tmp_path)]) == 0
    assert f"MZN_SOLVER_PATH={tmp_path}" in capsys.readouterr().out
    assert json.loads((tmp_path / "fzn-sched.msc").read_text())["name"] == "fzn-sched"
    assert main(["unregister", "--dir", str(tmp_path)]) == 0
    assert [path.name for path in tmp_path.iterdir()] == ["other.msc"]


def test_a_folder_that_cannot_be_made(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["register", "--dir", str(tmp_path / "file" / "solvers")]) == 1
    assert "cannot register" in capsys.readouterr().err


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"fzn-sched {__version__}\n"


@pytest.mark.parametrize(
    ("arguments", "meant"),
    [
        (["-a", "my shop.mzn", "small.dzn", "-t", "500"], "-a 'my shop.mzn' small.dzn --time-limit 500"),
        (["SMALL.DZN"], "MODEL.mzn SMALL.DZN"),
    ],
)
def test_a_minizinc_file_gets_the_command_that_was_meant(arguments, meant, capsys):
    assert main(arguments) == 2
    assert f"minizinc --solver fzn-sched {meant}\n" in capsys.readouterr().err
