from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import SAMPLES, assert_fails_as, assert_reports_as
from scipy import optimize, sparse

from corner_cuts import Model, two_stage
from corner_cuts.two_stage import Scenario

BAKERY = [SAMPLES / f"bakery.{end}" for end in ("cor", "tim", "sto")]
DAY = Scenario([-3], [[-1]], [[1]], row_upper=0, upper=10)


def test_reports_and_files_are_the_commands() -> None:
    result = two_stage.solve(BAKERY, method="benders", sample=7, seed=2)
    flags = ["--method=benders", "--sample=7", "--seed=2", "--out=a.sol"]
    assert_reports_as(result, "corner-benders", "solve", *BAKERY, *flags)
    result.write("b.sol")
    assert Path("a.sol").read_text() == Path("b.sol").read_text()
    assert_fails_as(FileNotFoundError, lambda: two_stage.solve("no.cor"), "corner-benders", "solve", "no.cor")


@pytest.mark.parametrize("seed", range(12))
def test_arrays_give_the_optimum_of_the_extensive_form(seed: int) -> None:
    random, sign = np.random.default_rng(seed), (-1) ** seed

    def rows() -> tuple[Any, Any]:
        # Some scenarios get zeros in other places. The last column keeps all of them feasible.
        low = 0 if seed % 3 else 1
        return random.integers(low, 4, (3, 2)), np.column_stack([random.integers(low, 4, (3, 3)), np.ones(3)])

    shared, scenarios, whole = rows(), [], [seed >= 8, seed >= 8, False, False]
    for index, chance in enumerate(random.dirichlet(np.ones(5))):
        cost, upper = sign * np.append(random.integers(1, 6, 3), 30), [*random.integers(1, 4, 3), np.inf]
        bounds: dict[str, Any] = {"row_lower": random.integers(5, 20, 3), "upper": upper, "integer": whole}
        scenarios.append(Scenario(cost, *(shared if index < 3 else rows()), probability=chance, **bounds))
    first = Model(sign * np.array([4, 5]), [[1, 1]], row_upper=4, integer=[True, False], maximise=sign < 0, constant=2)
    result = two_stage.solve(first, iter(scenarios))

    days: list[Any] = scenarios
    costs = np.concatenate([np.array(first.cost), *(day.probability * day.cost for day in days)])
    links, own = np.vstack([day.technology for day in days]), sparse.block_diag([day.matrix for day in days])
    constraints = [
        optimize.LinearConstraint(np.hstack([links, own.toarray()]), np.concatenate([day.row_lower for day in days])),
        optimize.LinearConstraint(1.0 * (np.arange(22) < 2), ub=4),
    ]
    domain = optimize.Bounds(0, np.concatenate([[np.inf] * 2, *(day.upper for day in days)]))
    exactly = {"integrality": [True, False, *whole * 5], "options": {"mip_rel_gap": 0}}
    best: Any = optimize.milp(sign * costs, constraints=constraints, bounds=domain, **exactly)
    assert (result.status, result.objective) == ("optimal", pytest.approx(sign * best.fun + 2))
    assert result.first_stage
    assert result.second_stage
    values = np.concatenate([list(result.first_stage.values()), *result.second_stage])
    assert costs @ values + 2 == pytest.approx(result.objective)


@pytest.mark.parametrize(
    ("scenarios", "cause"),
    [
        ([], "at least one"),
        ([DAY, replace(DAY, probability=1)], "or none"),
        ([replace(DAY, probability=0.5)], "sum to 1"),
        ([replace(DAY, probability=np.nan)], "sum to 1"),
        ([replace(DAY, probability=2), replace(DAY, probability=-1)], "at least 0"),
        ([DAY, replace(DAY, technology=[[1, 1]])], "scenario 1: technology must have 1 col"),
        ([DAY, replace(DAY, technology=[[1], [1]])], "scenario 1: technology has 2 rows"),
        ([DAY, replace(DAY, cost=[1, 1])], "scenario 1: matrix must have 2 col"),
        ([DAY, replace(DAY, cost=[np.nan])], "cost"),
        ([DAY, replace(DAY, matrix=[[np.inf]])], "coefficient"),
    ],
)
def test_bad_scenarios_are_refused(scenarios: list[Scenario], cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        two_stage.solve(Model([1]), scenarios)
