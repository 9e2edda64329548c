"""Callbacks, signals and threads. The long solve never ends by itself, so no test depends on a clock."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest
from conftest import SAMPLES

from corner_cuts import Model, Oracle, Progress, solve, strengthen, two_stage, vrpsd


@pytest.fixture(scope="module")
def endless() -> vrpsd.Instance:
    random = np.random.default_rng(0)
    means = np.append(0, random.integers(1, 30, 199))
    return vrpsd.from_arrays(coordinates=random.uniform(0, 100, (200, 2)), means=means, capacity=150)


def test_a_callback_stops_a_solve_with_its_best_result(endless: vrpsd.Instance) -> None:
    seen: list[tuple[Progress, threading.Thread]] = []

    def until_a_plan(state: Progress) -> bool:
        seen.append((state, threading.current_thread()))
        return state.objective is not None

    result = vrpsd.solve(endless, threads=1, progress=until_a_plan)
    assert result.status == "interrupted"
    assert vrpsd.check(endless, result).objective == pytest.approx(result.objective)
    assert {thread for _, thread in seen} == {threading.current_thread()}
    assert (result.objective or np.inf) <= (seen[-1][0].objective or 0)


def test_ctrl_c_from_a_thread_that_needs_the_gil_returns_the_best_result(endless: vrpsd.Instance) -> None:
    has_plan = threading.Event()

    def press() -> None:
        has_plan.wait()
        signal.raise_signal(signal.SIGINT)

    # A job in the background of a shell starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    # The other thread now runs only where the GIL is given up.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    threading.Thread(target=press, daemon=True).start()
    result = vrpsd.solve(endless, threads=1, progress=lambda state: has_plan.set() if state.objective else None)
    sys.setswitchinterval(interval)
    signal.signal(signal.SIGINT, before)
    assert result.status == "interrupted"
    assert vrpsd.check(endless, result)


def test_ctrl_c_in_an_oracle_returns_what_is_known() -> None:
    def interrupted(_: Any) -> Any:
        raise KeyboardInterrupt

    cuts = strengthen(Model([-1], upper=1), oracles=[Oracle([0], interrupted)])
    assert (cuts.status, cuts.strengthened_bound, cuts.rows) == ("interrupted", -1, [])


def test_a_callbacks_exception_reaches_the_caller(endless: vrpsd.Instance) -> None:
    with pytest.raises(ZeroDivisionError):
        vrpsd.solve(endless, threads=1, progress=lambda _: 1 / 0)
    for call, name in [(strengthen, "trucks.lp"), (two_stage.solve, "bakery.cor")]:
        with pytest.raises(ZeroDivisionError):
            call(SAMPLES / name, progress=lambda _: 1 / 0)


def test_limits_are_statuses_and_the_table_goes_to_standard_error(
    endless: vrpsd.Instance, capfd: pytest.CaptureFixture[str]
) -> None:
    assert vrpsd.solve(endless, time_limit=0.05).status == "time_limit"
    assert vrpsd.solve(endless, memory_limit="1M").status == "memory_limit"
    assert capfd.readouterr() == ("", "")
    two_stage.solve(SAMPLES / "bakery.cor", progress=True)
    assert "incumbent" in capfd.readouterr().err


def test_solves_run_side_by_side() -> None:
    def objectives(lp: Any) -> list[float | None]:
        routes = vrpsd.solve(SAMPLES / "lookalike_20_5_0.90_0.svrp", threads=1, lp=lp)
        sack = Model([5, 4, 3], [[4, 3, 2]], row_upper=6, upper=1, integer=True, maximise=True)
        blocks, stages = solve(sack, [[0]], lp=lp), two_stage.solve(SAMPLES / "bakery.cor", lp=lp)
        return [routes.objective, blocks.objective, stages.objective]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(objectives, ["clp", "highs"] * 2)) == [pytest.approx(objectives("clp"))] * 4


def test_solving_a_file_does_not_wait_for_numpy() -> None:
    code = "import sys, corner_cuts; corner_cuts.strengthen(sys.argv[1]); assert 'numpy' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", code, SAMPLES / "trucks.lp"], check=False).returncode == 0
