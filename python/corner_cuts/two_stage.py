"""Two-stage stochastic programs, from SMPS files or from arrays.

Papers cost 1.5 each and sell for 3, and the demand is 10, 20 or 40:

>>> from corner_cuts import Model, two_stage
>>> days = [
...     two_stage.Scenario(cost=[-3], technology=[[-1]], matrix=[[1]], row_upper=0, upper=demand)
...     for demand in (10, 20, 40)
... ]
>>> result = two_stage.solve(Model(cost=[1.5], columns=["papers"]), days)
>>> result.status, round(result.first_stage["papers"], 6)
('optimal', 20.0)
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from math import fsum, inf
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._calls import FilePath, Report, Watcher, flags, warn, watcher
from ._model import Model

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._model import Matrix

__all__ = ["Result", "Scenario", "solve"]


@dataclass(frozen=True, eq=False)
class Scenario:
    """A second stage y: `row_lower <= technology @ x + matrix @ y <= row_upper`, and `lower <= y <= upper`.

    It adds `probability * cost @ y` to the first stage's objective, in that objective's sense. If no scenario has
    a probability, all are equally likely. Arrays are given as for a `Model`.
    """

    cost: ArrayLike
    technology: Matrix | None
    matrix: Matrix
    _: KW_ONLY
    row_lower: ArrayLike = -inf
    row_upper: ArrayLike = inf
    lower: ArrayLike = 0.0
    upper: ArrayLike = inf
    integer: ArrayLike = False
    probability: float | None = None


class Result(Report):
    """The best first stage by column name, its expected objective, and the proven bound."""

    name: str
    status: str
    sense: str
    objective: float | None
    bound: float | None
    first_stage: dict[str, float] | None
    root_bound: float | None
    root_seconds: float | None
    seconds: float
    rounds: int
    nodes: int
    cuts: dict[str, int]
    scenarios: float
    sampled: bool
    settings: dict[str, Any]
    warnings: list[str]

    _PARTS = ("solution_file", "second_stage")

    @property
    def second_stage(self) -> list[list[float]] | None:
        """The values of each scenario's columns in that solution."""
        values: list[list[float]] | None = self._part("second_stage")
        return values

    def write(self, path: FilePath) -> None:
        """Writes the objective and the first stage as a `.sol` file."""
        self._save(path, "solution_file")


def solve(
    program: FilePath | Sequence[FilePath] | Model,
    scenarios: Iterable[Scenario] | None = None,
    *,
    method: str | None = None,
    sample: int | None = None,
    seed: int | None = None,
    gap: float | None = None,
    thetas: int | None = None,
    no_stabilise: bool = False,
    root_only: bool = False,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | Literal["all"] | None = None,
    lp: Literal["clp", "highs"] | None = None,
    progress: Watcher = False,
) -> Result:
    """Solves a stochastic program, as `corner-benders solve` does.

    Args:
        program: One to three SMPS files, of which the others are looked for beside them; or the first stage.
        scenarios: The second stages that go with a first stage.
        method: "auto" (the default), "corner", "iterated-corner", "lagrange", "benders" or "extensive".
        sample: Solve this many draws from the files' distribution. The result is then an estimate.
        seed: The seed of those draws.
        gap: The relative gap at which a solution is optimal. The default is 1e-6.
        thetas: The most variables that stand for the scenarios' costs in the master.
        no_stabilise: Use no trust region, and no start from a sample.
        root_only: Stop after the LP relaxation.
        time_limit: Seconds, or a text such as "10m".
        memory_limit: What the whole process may hold, in MiB or as a text such as "2G".
        threads: How many scenarios are solved at once. The default is 1.
        lp: The LP engine.
        progress: True for a table on standard error, or a function of a `Progress`.
    """
    options = flags(method=method, sample=sample, seed=seed, gap=gap, thetas=thetas)
    options += flags(no_stabilise=bool(no_stabilise), root_only=bool(root_only))
    options += flags(time_limit=time_limit, memory_limit=memory_limit, threads=threads, lp=lp)
    if isinstance(program, Model):
        from ._arrays import named_stage, second_stages

        first, listed = named_stage(program), list(scenarios or ())
        stages = zip(_probabilities(listed), second_stages(listed, len(first.columns)), strict=True)
        answer = _native.solve_scenarios(first, stages, options, watcher(progress))
    elif scenarios is None:
        paths = [program] if isinstance(program, str | os.PathLike) else list(program)
        answer = _native.solve_smps(paths, options, watcher(progress))
    else:
        raise ValueError("scenarios go with a Model; several SMPS files go in one list")
    result = Result(answer)
    warn(result.warnings)
    return result


def _probabilities(scenarios: list[Scenario]) -> list[float]:
    if not scenarios:
        raise ValueError("a first stage needs at least one scenario")
    if not all(isinstance(scenario, Scenario) for scenario in scenarios):
        raise TypeError("each scenario must be a two_stage.Scenario")
    given = [scenario.probability for scenario in scenarios if scenario.probability is not None]
    if not given:
        return [1 / len(scenarios)] * len(scenarios)
    if len(given) < len(scenarios):
        raise ValueError("give every scenario a probability, or none")
    if not (min(given) >= 0 and abs(fsum(given) - 1) <= 1e-6):
        raise ValueError(
            f"probabilities must be at least 0 and sum to 1; these are from {min(given)} and sum to {fsum(given)}"
        )
    return given
