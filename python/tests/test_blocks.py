import ctypes
import itertools
import pickle
from dataclasses import replace
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import pyscipopt
import pytest
from conftest import SAMPLES, assert_fails_as, assert_reports_as
from scipy import sparse

import corner_cuts
from corner_cuts import Model, Oracle, Ray, solve, strengthen

TRUCKS = SAMPLES / "trucks.lp"
SACK = Model([1, 1], [[2, 2]], row_upper=3, upper=1, integer=True, maximise=True)
CHOICES = np.array(list(itertools.product([0, 1], repeat=5)))


def highs_of(path: Path | str) -> highspy.Highs:
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    return highs


def lp_bound(highs: highspy.Highs) -> float:
    highs.setOptionValue("solve_relaxation", True)
    highs.run()
    return highs.getObjectiveValue()


def two_sacks(seed: int) -> tuple[Model, list[Any]]:
    """Five items for two knapsacks, which are rows 5 and 6; and each knapsack's points."""
    random = np.random.default_rng(seed)
    weights, sign = random.integers(3, 10, (2, 5)), (-1) ** seed
    matrix = sparse.vstack([sparse.coo_array(np.tile(np.eye(5), 2)), sparse.block_diag([[row] for row in weights])])
    costs, sides = sign * random.integers(1, 20, 10), [1] * 5 + [11, 13]
    model = Model(costs, matrix, row_upper=sides, upper=1, integer=True, maximise=sign > 0, constant=7.5)
    return model, [CHOICES[CHOICES @ row <= room] for row, room in zip(weights, sides[5:], strict=True)]


def test_reports_and_files_are_the_commands() -> None:
    cuts = strengthen(TRUCKS, "auto")
    assert_reports_as(cuts, "corner-benders", "strengthen", TRUCKS, "--dec=auto", "--out=a.mps", "--write-dec=a.dec")
    best = solve(TRUCKS, dec=Path("a.dec"), method="corner")
    assert_reports_as(best, "corner-benders", "solve", TRUCKS, "--dec=a.dec", "--method=corner", "--out=a.sol")
    cuts, best = pickle.loads(pickle.dumps([cuts, best]))
    cuts.write("b.mps")
    cuts.write_dec("b.dec")
    best.write("b.sol")
    assert all(Path(f"a.{end}").read_text() == Path(f"b.{end}").read_text() for end in ("mps", "dec", "sol"))


@pytest.mark.parametrize("seed", range(8))
def test_rows_and_oracles_give_one_bound_and_cut_off_no_solution(seed: int) -> None:
    model, points = two_sacks(seed)
    solutions = np.array([[*a, *b] for a, b in itertools.product(*points) if (a + b).max() <= 1])
    oracles = [Oracle(range(5 * k, 5 * k + 5), lambda c, k=k: points[k][np.argmin(points[k] @ c)]) for k in (0, 1)]
    results = [strengthen(model, [["r5"], [6]]), strengthen(model, oracles=oracles, threads=2)]
    results.append(strengthen(model, [[5]], oracles=oracles[1:], method="lagrange"))
    for cuts in results:
        assert (cuts.status, cuts.strengthened_bound) == ("optimal", pytest.approx(results[0].dw_bound))
        activities = solutions @ cuts.matrix.toarray().T
        assert ((cuts.lower - 1e-9 <= activities) & (activities <= cuts.upper + 1e-9)).all()
        cuts.write("cuts.mps.gz" if cuts is results[0] else "cuts.mps")
    assert lp_bound(highs_of("cuts.mps")) == pytest.approx(results[0].dw_bound)
    values = solutions @ np.array(model.cost) + 7.5
    assert solve(model, [[5], [6]]).objective == pytest.approx(values.max() if model.maximise else values.min())


def test_cuts_from_highspy_go_into_highspy_and_scip() -> None:
    highs, scip = highs_of(TRUCKS), pyscipopt.Model()
    cuts = strengthen(highs)
    assert cuts.rows == strengthen(highs.getLp()).rows == strengthen(TRUCKS).rows
    assert cuts.lp_bound == pytest.approx(lp_bound(highs))
    assert cuts.lp_bound != pytest.approx(cuts.dw_bound)
    cuts.add_to(highs)
    assert lp_bound(highs) == pytest.approx(cuts.dw_bound)
    assert highs.getLp().row_names_[-1] == cuts.rows[-1].name

    scip.hideOutput()
    scip.readProblem(str(TRUCKS))
    cuts.add_to(scip)
    scip.relax()
    scip.optimize()
    assert scip.getObjVal() == pytest.approx(cuts.dw_bound)


def test_a_highspy_model_needs_no_names() -> None:
    highs = highspy.Highs()
    highs.silent()
    a, b, c = highs.addBinary(obj=-1), highs.addBinary(obj=-1, name="b"), highs.addBinary(obj=-1)
    highs.changeObjectiveOffset(10)
    sack: Any = highs.addConstr(2 * a + 2 * b + 2 * c <= 3)
    cuts = strengthen(highs, [[sack]])
    cuts.add_to(highs)
    assert (cuts.columns, cuts.lp_bound, lp_bound(highs)) == (["c0", "b", "c2"], 8.5, 9)


def test_a_solver_with_another_model_is_left_as_it_is() -> None:
    highs = highs_of(TRUCKS)
    rows = highs.getNumRow()
    with pytest.raises(ValueError, match="no column 'c0'"):
        strengthen(SACK, [[0]]).add_to(highs)
    assert highs.getNumRow() == rows


def test_what_highspy_has_beyond_a_mip_is_refused() -> None:
    for text, cause in [("x + [ x^2 ] / 2\nst\n x >= 1", "quadratic"), ("x\nbounds\n1 <= x <= 2\nsemi\n x", "semi")]:
        Path("model.lp").write_text(f"min\n {text}\nend\n")
        with pytest.raises(ValueError, match=cause):
            strengthen(highs_of("model.lp"))


def test_our_highs_is_hidden_from_other_modules() -> None:
    assert not hasattr(ctypes.CDLL(corner_cuts._native.__file__), "Highs_create")
    highs = highs_of(TRUCKS)
    assert lp_bound(highs) == pytest.approx(strengthen(highs, lp="highs").lp_bound)


def test_an_oracle_may_return_rays() -> None:
    def above_two(costs: Any) -> Any:
        return Ray([1]) if costs[0] < -1e-9 else [2]

    model = Model([1, -1], [[-2, 1], [0, 1]], row_upper=[0, 2])
    cuts = strengthen(model, oracles=[Oracle(["c0"], above_two)])
    assert (cuts.lp_bound, cuts.strengthened_bound) == pytest.approx((-1, 0), abs=1e-6)


@pytest.mark.parametrize("call", [1, 2, 3])
def test_an_oracles_exception_reaches_the_caller(call: int) -> None:
    (model, (points, _)), calls = two_sacks(0), itertools.count(1)

    def failing(costs: Any) -> Any:
        return points[np.argmin(points @ costs)] if next(calls) < call else 1 / 0

    with pytest.raises(ZeroDivisionError) as raised:
        strengthen(model, oracles=[Oracle(range(5), failing)])
    assert raised.traceback[-1].name == "failing"


@pytest.mark.parametrize("answer", [None, [], [1], [[1, 0]], [1, np.nan], "10", Ray([0, 0])], ids=repr)
def test_an_oracles_bad_answer_is_refused(answer: Any) -> None:
    with pytest.raises(ValueError, match="the answer of oracle 0"):
        strengthen(SACK, oracles=[Oracle([0, 1], lambda _: answer)])


def test_an_oracle_that_contradicts_itself_is_refused() -> None:
    (model, (points, _)), calls = two_sacks(0), itertools.count()

    def careless(costs: Any) -> Any:
        return points[(np.argmax if next(calls) else np.argmin)(points @ costs)]

    with pytest.raises(ValueError, match="not a minimum"):
        strengthen(model, oracles=[Oracle(range(5), careless)])


def test_bad_files_have_the_commands_message() -> None:
    Path("bad.dec").write_text("NBLOCKS\n1\nBLOCK 1\nnowhere\n")
    words = ["corner-benders", "strengthen", "--out=out.mps"]
    assert_fails_as(FileNotFoundError, lambda: strengthen("no.mps"), *words, "no.mps")
    assert_fails_as(FileNotFoundError, lambda: strengthen(TRUCKS, "no.dec"), *words, TRUCKS, "--dec=no.dec")
    assert_fails_as(ValueError, lambda: strengthen(TRUCKS, "bad.dec"), *words, TRUCKS, "--dec=bad.dec")
    assert_fails_as(ValueError, lambda: strengthen("bad.dec", "auto"), *words, "bad.dec", "--dec=auto")


@pytest.mark.parametrize("dec", [[["nowhere"]], [[1]], [[-1]], [[0], [0]], ["r0"]], ids=str)
def test_bad_blocks_are_refused(dec: Any) -> None:
    with pytest.raises(ValueError, match="row"):
        strengthen(SACK, dec)


@pytest.mark.parametrize(
    "change",
    [
        {"cost": 1},
        {"cost": [1, np.nan]},
        {"cost": [1, np.inf]},
        {"constant": np.nan},
        {"matrix": [2, 2]},
        {"matrix": [[2, 2, 2]]},
        {"matrix": [[2, 2], [2]]},
        {"matrix": [[2, np.nan]]},
        {"matrix": [[2, np.inf]]},
        {"matrix": sparse.csr_array(([1.0], [5], [0, 1]), shape=(1, 2))},
        {"upper": [1, 1, 1]},
        {"upper": None},
        {"row_upper": np.nan},
        {"integer": [0, 2]},
        {"columns": ["x", "x"]},
        {"rows": []},
    ],
    ids=lambda change: next(iter(change)),
)
def test_bad_arrays_are_refused(change: dict[str, Any]) -> None:
    for call in (strengthen, solve):
        with pytest.raises(ValueError, match=r"\w+ \w+"):
            call(replace(SACK, **change))


def test_empty_and_contradictory_models_have_a_status() -> None:
    assert solve(Model([], constant=3)).objective == 3
    assert strengthen(Model([1])).matrix.shape == (0, 1)
    assert solve(replace(SACK, lower=2)).status == strengthen(replace(SACK, row_lower=4)).status == "infeasible"
    assert solve(Model([-1])).status == "unbounded"
