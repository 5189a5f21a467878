import concurrent.futures
import multiprocessing
import os
import pathlib
import signal
import subprocess
import sys
import time
import warnings

import numpy as np
import pytest

import xcavity
from xcavity._worker import worker

CAVITY = "Pt 2.2 | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si"
ENDLESS = {"sample": "Pt $top | C 16 | 57Fe 1 | C 16 | Pt", "vary": {"top": "1:4:3000000"}}


def angle_back(angle):
    return float(xcavity.rocking(CAVITY, angle=angle)["angle_mrad"])


def is_alive(pid):
    try:
        return pathlib.Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def ends(pid):
    for _ in range(400):
        if not is_alive(pid):
            return True
        time.sleep(0.05)
    return False


def test_each_thread_gets_its_own_answer():
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        assert list(pool.map(angle_back, range(200))) == list(range(200))


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_each_process_gets_a_worker_of_its_own(start):
    angle_back(1)
    mine = worker.process.pid
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert pool.map(angle_back, range(20)) == list(range(20))
    assert angle_back(3) == 3 and worker.process.pid == mine


def test_a_killed_worker_is_replaced_and_its_results_still_draw():
    result = xcavity.rocking(CAVITY, angle=np.linspace(1, 5, 50))
    worker.process.kill()
    result.save("again.svg")
    assert "Reflectance R" in pathlib.Path("again.svg").read_text()
    with pytest.raises(RuntimeError, match="ended"):
        xcavity.sweep(**ENDLESS, progress=lambda share, cost: worker.process.kill())
    assert angle_back(2) == 2


def test_a_result_saves_its_own_numbers_after_its_worker_and_its_file_have_gone():
    sample = pathlib.Path("sample.yaml")
    sample.write_text(f"stack: {CAVITY}")
    scheme, curve = xcavity.scheme(sample, angle=2.5), xcavity.rocking(sample, angle=np.linspace(1, 5, 50))
    curve.save("before.csv")
    worker.stop()
    assert scheme._written("operators", ".json")
    sample.write_text("stack: Pt 1 | C 5 | 57Fe 2 | Si")
    curve.save("after.csv")
    assert pathlib.Path("after.csv").read_text() == pathlib.Path("before.csv").read_text()
    curve.save("after.svg")
    assert "C 16" in pathlib.Path("after.svg").read_text()
    with pytest.raises(ValueError, match="changed"):
        scheme._written("operators", ".json")


def test_saving_a_fit_never_replaces_its_data():
    data = pathlib.Path("curve.csv")
    data.write_text("angle_mrad,counts\n3,90\n5,30\n6,10\n")
    sample = {"stack": "Pt $d | Si", "energy": 8, "parameters": {"d": {"min": 1, "max": 9}}}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        fit = xcavity.fit({**sample, "measurements": [{"kind": "rocking", "data": data}]})
    for _ in ("held", "ended"):
        with pytest.raises(ValueError, match="would replace"):
            fit.save(data)
        worker.stop()
    assert data.read_text().startswith("angle_mrad")


def test_ctrl_c_stops_the_work_that_shows_progress():
    seen = []

    def interrupt(share, cost):
        seen.append((share, worker.process.pid))
        os.kill(os.getpid(), signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job starts with it ignored.
    with pytest.raises(KeyboardInterrupt):
        xcavity.sweep(**ENDLESS, progress=interrupt)
    assert 0 <= seen[0][0] < 1 and not is_alive(seen[0][1]) and angle_back(2) == 2


def test_no_worker_outlives_a_python_that_is_killed_at_work():
    script = f"import xcavity as x; x.sweep(**{ENDLESS}, progress=lambda *_: print(x._worker.worker.process.pid))"
    with subprocess.Popen([sys.executable, "-uc", script], stdout=subprocess.PIPE) as python:
        pid = int(python.stdout.readline())
        assert is_alive(pid)
        python.kill()
    assert ends(pid)
