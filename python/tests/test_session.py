import _thread
import os
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
import scipy.sparse as sp

import dcadmm


def agent(name, target):
    return {
        "name": name,
        "data": {"target": target, "A": sp.eye_array(2)},
        "minimise": "sum_squares(A @ x - target)",
    }


PROBLEM = {
    "version": 3,
    "data": {"most": np.array([np.inf, 100])},
    "variables": {"x": 2},
    "shared": {"subject_to": ["x <= most"]},
    "agents": [agent("a", np.array([0, 2])), agent("b", [np.float32(4), 6])],
}


@pytest.fixture(scope="module")
def session():
    with dcadmm.Session() as one:
        yield one


def test_the_answer_follows_every_change(session):
    session.open(PROBLEM, network="ring")
    assert session.solve().x == pytest.approx([2, 4])
    session.set({"target": np.array([2.0, 0.0])}, agent="a")
    assert session.solve().values["shared"]["x"] == pytest.approx([3, 3])
    session.join(agent("c", [9, 9]), [("a", "c"), ("c", "b")])
    assert session.solve(tol=1e-9).x == pytest.approx([5, 5])
    session.set({"most": 4})
    session.replace(agent("c", [9, 0]))
    assert session.solve().x == pytest.approx([4, 2])
    with pytest.raises(dcadmm.InvalidInputError, match="not strongly connected"):
        session.leave("a")
    session.leave("c")
    assert session.solve().x == pytest.approx([3, 3])


def test_a_file_is_found_from_pythons_folder(session, tmp_path, monkeypatch):
    (tmp_path / "größe.lp").write_text("min\n x + y\nst\n c: x + 2 y >= 4\nend\n")
    monkeypatch.chdir(tmp_path)
    session.open("größe.lp", agents=2)
    assert session.solve().objective == pytest.approx(2)
    with pytest.raises(dcadmm.InvalidInputError, match=r"missing\.lp"):
        session.open("missing.lp")


def test_ctrl_c_stops_a_solve_and_keeps_the_session(session):
    session.open(PROBLEM)
    threading.Timer(1, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        session.solve(tol=0, max_iterations=2_000_000_000)
    assert session.solve().x == pytest.approx([2, 4], abs=1e-4)


def test_a_missing_java_is_named(monkeypatch, tmp_path):
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(dcadmm.JavaError, match="Install Java 17"):
        dcadmm.Session()


@pytest.mark.skipif(os.name != "posix", reason="It watches a pipe that Java inherits.")
def test_java_ends_when_python_is_killed_during_a_solve():
    program = (
        "import dcadmm\n"
        "s = dcadmm.Session({'variables': {'x': 1}, 'agents': [{'minimise': 'square(x)'}]})\n"
        "print(flush=True)\n"
        "s.solve(tol=0, max_iterations=2_000_000_000)\n"
    )
    with subprocess.Popen(
        [sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as python:
        assert python.stdout.readline()
        time.sleep(0.5)
        python.kill()
        # Standard error ends only when Java has closed it too.
        assert b"Traceback" not in python.communicate(timeout=60)[1]
