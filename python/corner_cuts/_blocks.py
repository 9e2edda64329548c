"""MIPs with blocks: `corner-benders strengthen` and `solve --dec`."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from . import _native
from ._calls import FilePath, Report, Watcher, flags, warn, watcher
from ._model import Model
from ._oracle import Oracle, checked
from ._solvers import add_cuts, from_highs

if TYPE_CHECKING:
    import highspy
    import numpy as np
    import pyscipopt
    from scipy.sparse import csr_array

    from ._arrays import Floats, NamedStage

    AnyModel: TypeAlias = FilePath | Model | highspy.Highs | highspy.HighsLp | highspy.HighsModel

Blocks: TypeAlias = FilePath | Iterable[Iterable[str | int]] | None


class Cut(NamedTuple):
    """`lower <= sum(value * x[column] for column, value in terms.items()) <= upper`. One side is infinite."""

    name: str
    lower: float
    terms: dict[str, float]
    upper: float


class _BlockReport(Report):
    name: str
    status: str
    sense: str
    lp_bound: float | None
    dw_bound: float | None
    blocks: int
    cuts: dict[str, int]
    seconds: float
    settings: dict[str, Any]
    warnings: list[str]

    def write_dec(self, path: FilePath) -> None:
        """Writes the blocks of rows that were used, as a `.dec` file."""
        self._save(path, "dec_file")


class Strengthened(_BlockReport):
    """Cuts that remove no solution: `lower <= matrix @ x <= upper`, where x has the order of `columns`.

    `status` is "optimal" if they give the LP the Dantzig-Wolfe bound. They are valid under any other status too.
    `cuts` counts them by family, as in the command's JSON, and `rows` lists them.
    """

    strengthened_bound: float | None

    _SHOWN = ("status", "lp_bound", "dw_bound", "strengthened_bound")
    _PARTS = ("dec_file", "model_file", "columns", "cuts")

    @property
    def columns(self) -> list[str]:
        """The names of the model's columns."""
        return list(self._part("columns"))

    @cached_property
    def rows(self) -> list[Cut]:
        """The cuts one by one, for a modelling language."""
        names = self.columns
        return [
            Cut(name, lower, {names[column]: value for column, value in terms}, upper)
            for name, lower, terms, upper in self._part("cuts")
        ]

    @cached_property
    def matrix(self) -> csr_array[np.float64]:
        """A sparse matrix with a row for each cut."""
        import numpy as np
        from scipy.sparse import csr_array

        rows = [terms for _, _, terms, _ in self._part("cuts")]
        columns = np.array([column for row in rows for column, _ in row], dtype=np.int32)
        values = np.array([value for row in rows for _, value in row], dtype=np.float64)
        starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
        return csr_array((values, columns, starts), shape=(len(rows), len(self.columns)))

    @cached_property
    def lower(self) -> Floats:
        """The cuts' lower sides."""
        import numpy as np

        return np.array([cut.lower for cut in self.rows])

    @cached_property
    def upper(self) -> Floats:
        """The cuts' upper sides."""
        import numpy as np

        return np.array([cut.upper for cut in self.rows])

    def write(self, path: FilePath) -> None:
        """Writes the model with the cuts as MPS, gzipped if the name ends in `.gz`."""
        self._save(path, "model_file")

    def add_to(self, solver: highspy.Highs | pyscipopt.Model) -> None:
        """Adds the cuts to a solver that holds the same model. Columns are matched by name."""
        add_cuts(solver, self.rows)


class Solved(_BlockReport):
    """The best solution of a block model, with its nonzero values by column name, and the proven bound."""

    objective: float | None
    bound: float | None
    solution: dict[str, float] | None

    _PARTS = ("dec_file", "solution_file")

    def write(self, path: FilePath) -> None:
        """Writes the solution as a `.sol` file."""
        self._save(path, "solution_file")


def strengthen(
    model: AnyModel,
    dec: Blocks = None,
    *,
    oracles: Iterable[Oracle] = (),
    method: Literal["corner", "lagrange"] | None = None,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | Literal["all"] | None = None,
    lp: Literal["clp", "highs"] | None = None,
    progress: Watcher = False,
) -> Strengthened:
    """Finds cuts that give a block MIP its Dantzig-Wolfe bound in any solver. The model is left as it is.

    Args:
        model: An MPS or LP file, a highspy model, or a `Model`.
        dec: A `.dec` file, "auto", or the names of each block's rows; in memory, their numbers will do.
            The default is the `.dec` file beside the model, or else "auto"; with oracles, it is no blocks of rows.
        oracles: Further blocks, each known by a function that minimises over it.
        method: Facets of the blocks' corners (the default), or one Lagrangian cut for each block.
        time_limit: Seconds, or a text such as "10m".
        memory_limit: What the whole process may hold, in MiB or as a text such as "2G".
        threads: How many blocks are solved at once. The default is 1.
        lp: The LP engine.
        progress: True for a table on standard error, or a function of a `Progress`.
    """
    source, oracles = _source(model), [Oracle(*oracle) for oracle in oracles]
    dec_flags, rows = _blocks([] if dec is None and oracles else dec, source)
    functions = [
        (_names(oracle.columns, source, "column"), checked(oracle, number)) for number, oracle in enumerate(oracles)
    ]
    options = flags(method=method, time_limit=time_limit, memory_limit=memory_limit, threads=threads, lp=lp)
    result = Strengthened(_native.strengthen(source, rows, functions, dec_flags + options, watcher(progress)))
    warn(result.warnings)
    return result


def solve(
    model: AnyModel,
    dec: Blocks = None,
    *,
    method: Literal["auto", "corner", "lagrange", "extensive"] | None = None,
    gap: float | None = None,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | Literal["all"] | None = None,
    lp: Literal["clp", "highs"] | None = None,
    progress: Watcher = False,
) -> Solved:
    """Solves a block MIP, to within the relative `gap`. The other arguments are those of `strengthen`.

    The MIP engine gets the model with a start and cuts ("corner", "lagrange"), plain ("extensive"), or in
    whichever way pays ("auto", the default). Stochastic programs go to `two_stage.solve`.
    """
    source = _source(model)
    dec_flags, rows = _blocks(dec, source)
    options = flags(method=method, gap=gap, time_limit=time_limit, memory_limit=memory_limit, threads=threads, lp=lp)
    result = Solved(_native.solve_model(source, rows, dec_flags + options, watcher(progress)))
    warn(result.warnings)
    return result


def _source(model: AnyModel) -> str | NamedStage:
    if isinstance(model, str | os.PathLike):
        return os.fspath(model)
    from ._arrays import named_stage

    return named_stage(model if isinstance(model, Model) else from_highs(model))


def _blocks(dec: Blocks, source: str | NamedStage) -> tuple[list[str], list[list[str]] | None]:
    if dec is None or isinstance(dec, str | os.PathLike):
        return flags(dec=dec), None
    return [], [_names(rows, source, "row") for rows in dec]


def _names(items: Iterable[str | int], source: str | NamedStage, kind: Literal["row", "column"]) -> list[str]:
    def name(item: str | int) -> str:
        if isinstance(item, str):
            return item
        if isinstance(source, str):
            raise ValueError(f"the {kind}s of a file go by their names, and {item!r} is none")
        known = source.rows if kind == "row" else source.columns
        # highspy's variables and constraints carry their numbers.
        if not 0 <= (number := operator.index(getattr(item, "index", item))) < len(known):
            raise ValueError(f"the model has no {kind} {number}")
        return known[number]

    if isinstance(items, str):
        raise ValueError(f"a block is a list of {kind}s, not the text {items!r}")
    return [name(item) for item in items]
