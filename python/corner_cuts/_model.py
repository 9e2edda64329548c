"""A MIP in arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from math import inf
from typing import TYPE_CHECKING, Protocol, TypeAlias

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    class Sparse(Protocol):
        def tocsr(self) -> object: ...

    Matrix: TypeAlias = ArrayLike | Sparse


@dataclass(frozen=True, eq=False)
class Model:
    """Minimise `cost @ x + constant`, where `row_lower <= matrix @ x <= row_upper` and `lower <= x <= upper`.

    The matrix is dense or sparse. One value may stand for all of a bound, a side or `integer`. Without names,
    the `columns` are c0, c1, ... and the `rows` are r0, r1, ...
    """

    cost: ArrayLike
    matrix: Matrix | None = None
    _: KW_ONLY
    row_lower: ArrayLike = -inf
    row_upper: ArrayLike = inf
    lower: ArrayLike = 0.0
    upper: ArrayLike = inf
    integer: ArrayLike = False
    maximise: bool = False
    constant: float = 0.0
    columns: Sequence[str] | None = None
    rows: Sequence[str] | None = None
    name: str = ""
