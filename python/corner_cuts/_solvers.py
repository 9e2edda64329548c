"""Models from highspy, and cuts into highspy and PySCIPOpt. Neither is imported unless the user has done so."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from math import isfinite
from typing import TYPE_CHECKING, Any

from ._model import Model

if TYPE_CHECKING:
    from ._blocks import Cut


def _is_a(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def from_highs(source: Any) -> Model:
    from scipy import sparse

    if _is_a(source, "highspy", "Highs"):
        source = source.getModel()
    if _is_a(source, "highspy", "HighsModel"):
        if any(source.hessian_.value_):
            raise ValueError("quadratic objectives are not supported")
        source = source.lp_
    if not _is_a(source, "highspy", "HighsLp"):
        raise TypeError(f"expected a path, a Model or a highspy model, not {type(source).__name__}")
    kinds = [kind.name for kind in source.integrality_]
    if any(kind.startswith("kSemi") for kind in kinds):
        raise ValueError("semi-continuous columns are not supported")
    entries, shape = source.a_matrix_, (source.num_row_, source.num_col_)
    layout = sparse.csc_array if entries.format_.name == "kColwise" else sparse.csr_array
    matrix = layout((entries.value_, entries.index_, entries.start_), shape) if len(entries.value_) else layout(shape)
    matrix.check_format(full_check=True)
    return Model(
        source.col_cost_,
        matrix,
        row_lower=source.row_lower_,
        row_upper=source.row_upper_,
        lower=source.col_lower_,
        upper=source.col_upper_,
        integer=[kind == "kInteger" for kind in kinds] or False,
        maximise=source.sense_.name == "kMaximize",
        constant=source.offset_,
        columns=_padded(source.col_names_, source.num_col_),
        rows=_padded(source.row_names_, source.num_row_),
        name=source.model_name_,
    )


def _padded(names: list[str], count: int) -> list[str]:
    return names + [""] * (count - len(names))


def add_cuts(solver: Any, cuts: Sequence[Cut]) -> None:
    if _is_a(solver, "highspy", "Highs"):
        _add_to_highs(solver, cuts)
    elif _is_a(solver, "pyscipopt", "Model"):
        _add_to_scip(solver, cuts)
    else:
        raise TypeError(f"expected a highspy.Highs or a pyscipopt.Model, not {type(solver).__name__}")


def _positions(given: list[str], cuts: Sequence[Cut]) -> list[list[int]]:
    """Where each cut's columns are. All are found before the first cut is added."""
    from ._arrays import names

    position = {name: index for index, name in enumerate(names("column", given, len(given)))}
    try:
        return [[position[name] for name in cut.terms] for cut in cuts]
    except KeyError as error:
        raise ValueError(f"the solver's model has no column {error}") from None


def _add_to_highs(highs: Any, cuts: Sequence[Cut]) -> None:
    lp = highs.getLp()
    for cut, columns in zip(cuts, _positions(_padded(lp.col_names_, lp.num_col_), cuts), strict=True):
        if highs.addRow(cut.lower, cut.upper, len(columns), columns, list(cut.terms.values())).name != "kOk":
            # A warning means that it has dropped a small coefficient, and with it the cut's validity.
            added = list(range(lp.num_row_, highs.getNumRow()))
            highs.deleteRows(len(added), added)
            raise ValueError(f"HiGHS does not take {cut.name} as it is; see its option small_matrix_value")
        highs.passRowName(highs.getNumRow() - 1, cut.name)


def _add_to_scip(scip: Any, cuts: Sequence[Cut]) -> None:
    from pyscipopt import ExprCons, quicksum

    variables = scip.getVars()
    for cut, columns in zip(cuts, _positions([variable.name for variable in variables], cuts), strict=True):
        total = quicksum(value * variables[j] for j, value in zip(columns, cut.terms.values(), strict=True))
        lower, upper = (side if isfinite(side) else None for side in (cut.lower, cut.upper))
        scip.addCons(ExprCons(total, lower, upper), name=cut.name)
