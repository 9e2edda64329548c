"""A block that is written in Python."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._arrays import Floats

# Each answer is held against this many earlier ones.
_REMEMBERED = 64
# What one of them must save, as a share of the terms' size, to prove the answer wrong.
_TOLERANCE = 1e-6


class Ray(NamedTuple):
    """An oracle's answer where the cost has no least value: a direction of the block in which it falls."""

    direction: ArrayLike


class Oracle(NamedTuple):
    """A block that is known by minimising over it. In every solution, `columns` take one of its points.

    `minimise` gets a NumPy array with a cost for each of these columns, of either sign, and returns a cheapest
    point or a `Ray`. The cuts are valid only if it is exact. It is called on the thread that called `strengthen`.
    """

    columns: Sequence[str | int]
    minimise: Callable[[Floats], ArrayLike | Ray]


def checked(oracle: Oracle, number: int) -> Callable[[list[float]], tuple[bool, Floats]]:
    """The function that the native module calls. It refuses an answer that an earlier one beats."""
    import numpy as np

    from ._arrays import floats

    earlier = np.empty((0, len(oracle.columns)))

    def minimise(given: list[float]) -> tuple[bool, Floats]:
        nonlocal earlier
        answer, costs, what = oracle.minimise(np.array(given)), np.array(given), f"the answer of oracle {number}"
        values = floats(what, answer.direction if isinstance(answer, Ray) else answer, 1)
        if values.shape != costs.shape or not np.isfinite(values).all():
            raise ValueError(f"{what} must be {len(costs)} finite numbers, one for each column, not {values}")
        if isinstance(answer, Ray):
            if costs @ values >= 0:
                raise ValueError(f"{what} is a ray along which the cost does not fall")
            return True, values
        allowance = _TOLERANCE * np.maximum(1, (abs(earlier) + abs(values)) @ abs(costs))
        if ((values - earlier) @ costs > allowance).any():
            raise ValueError(
                f"{what} is not a minimum: it costs {costs @ values:g}, "
                f"and one of its earlier points costs {(earlier @ costs).min():g}"
            )
        earlier = np.vstack([values, earlier[: _REMEMBERED - 1]])
        return False, values

    return minimise
