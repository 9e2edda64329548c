"""Checks arrays as far as the native module trusts them. The solvers check the rest.

NumPy and SciPy take longer to load than many solves, so this module is imported only where arrays are given.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from ._model import Model
    from .two_stage import Scenario

Floats: TypeAlias = NDArray[np.float64]


def floats(what: str, values: Any, dimensions: int | None = None) -> Floats:
    try:
        if np.iscomplexobj(values) or np.ma.is_masked(values):
            raise ValueError("some are complex or masked")
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{what} must be an array of numbers: {error}") from None
    if dimensions not in (None, array.ndim):
        kind = "a list" if dimensions == 1 else "a table"
        raise ValueError(f"{what} must be {kind} of numbers, but its shape is {array.shape}")
    return array


def vector(what: str, values: Any, size: int) -> Floats:
    """`size` numbers, for which one may stand."""
    array = floats(what, values)
    if array.shape not in ((), (size,)):
        raise ValueError(f"{what} must be one number or {size}, but its shape is {array.shape}")
    if np.isnan(array).any():
        raise ValueError(f"{what} has a value that is not a number")
    return np.full(size, array)


def matrix(what: str, values: Any, columns: int, rows: int = 0) -> csr_array[np.float64]:
    """A copy with sorted rows, and no zero or repeated entry. None is `rows` empty rows."""
    from scipy import sparse

    if values is None:
        return sparse.csr_array((rows, columns), dtype=np.float64)
    given: Any = values if sparse.issparse(values) else floats(what, values, 2)
    result: Any = sparse.csr_array(given, copy=True)
    if result.shape[1:] != (columns,):
        raise ValueError(f"{what} must have {columns} columns, but its shape is {result.shape}")
    result.check_format(full_check=True)
    result.data = floats(what, result.data)
    result.sum_duplicates()
    result.eliminate_zeros()
    if not np.isfinite(result.data).all():
        raise ValueError(f"{what} has a coefficient that is not finite")
    return result  # type: ignore[no-any-return]


def names(kind: str, given: Iterable[str] | None, count: int) -> list[str]:
    """Distinct names. Those left out are c0, c1, ... for columns and r0, r1, ... for rows, as in HiGHS."""
    listed = [""] * count if given is None else list(given)
    if len(listed) != count:
        raise ValueError(f"expected {count} {kind} names, but found {len(listed)}")
    listed = [str(name) or f"{kind[0]}{index}" for index, name in enumerate(listed)]
    if len(set(listed)) < count:
        raise ValueError(f"two {kind}s are called {Counter(listed).most_common(1)[0][0]!r}")
    return listed


class Stage(NamedTuple):
    cost: Floats
    lower: Floats
    upper: Floats
    integer: NDArray[np.uint8]
    row_lower: Floats
    row_upper: Floats
    starts: NDArray[np.uint64]
    indices: NDArray[np.uint64]
    values: Floats


class NamedStage(NamedTuple):
    stage: Stage
    name: str
    columns: list[str]
    rows: list[str]
    maximise: bool
    constant: float


def stage(source: Model | Scenario, cost: Floats, rows: csr_array[np.float64]) -> Stage:
    integer = vector("integer", source.integer, len(cost))
    if not ((integer == 0) | (integer == 1)).all():
        raise ValueError("integer must be True or False for each column")
    return Stage(
        cost,
        vector("lower", source.lower, len(cost)),
        vector("upper", source.upper, len(cost)),
        integer.astype(np.uint8),
        vector("row_lower", source.row_lower, rows.shape[0]),
        vector("row_upper", source.row_upper, rows.shape[0]),
        rows.indptr.astype(np.uint64),
        rows.indices.astype(np.uint64),
        rows.data,
    )


def named_stage(model: Model) -> NamedStage:
    cost = floats("cost", model.cost, 1)
    rows = matrix("matrix", model.matrix, len(cost))
    return NamedStage(
        stage(model, cost, rows),
        str(model.name),
        names("column", model.columns, len(cost)),
        names("row", model.rows, rows.shape[0]),
        bool(model.maximise),
        float(model.constant),
    )


def second_stages(scenarios: Iterable[Scenario], first_columns: int) -> Iterable[Stage]:
    """Each scenario, with rows that count the first stage's columns first."""
    from scipy import sparse

    # Scenarios mostly share their matrices, and converting those is the slow part.
    last: tuple[object, object, int] | None = None
    for index, scenario in enumerate(scenarios):
        try:
            cost = floats("cost", scenario.cost, 1)
            if not (last and last[0] is scenario.technology and last[1] is scenario.matrix and last[2] == len(cost)):
                own = matrix("matrix", scenario.matrix, len(cost))
                links = matrix("technology", scenario.technology, first_columns, own.shape[0])
                if links.shape[0] != own.shape[0]:
                    raise ValueError(f"technology has {links.shape[0]} rows, and matrix has {own.shape[0]}")
                rows = sparse.csr_array(sparse.hstack([links, own], format="csr"))
                last = (scenario.technology, scenario.matrix, len(cost))
            yield stage(scenario, cost, rows)
        except ValueError as error:
            raise ValueError(f"scenario {index}: {error}") from None
