"""Tables as CSV, so that the one reader's rules and messages hold for them too."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any


def csv_text(role: str, table: Any) -> str:
    """A pandas or Polars frame, a dict of columns, or for distances a bare matrix."""
    if hasattr(table, "to_dict") and hasattr(table, "isna") and hasattr(table, "columns"):
        rows = _pandas_rows(role, table)
    elif isinstance(table, Mapping) or hasattr(table, "columns"):
        titles = list(getattr(table, "columns", table))
        columns = [list(table[title]) for title in titles]
        if len(set(map(len, columns))) > 1:
            raise ValueError(f"{role}: the columns differ in length")
        rows = [titles, *zip(*columns, strict=True)]
    elif role == "distances":
        from ._arrays import floats

        rows = floats(role, table, 2).tolist()
    else:
        raise TypeError(f"{role} must be a path, a data frame or a dict of columns, not {type(table).__name__}")
    text = io.StringIO()
    # Unquoted, a name that starts with # would be a comment.
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _pandas_rows(role: str, frame: Any) -> list[Iterable[Any]]:
    index = frame.index
    titles = [title or "" for title in index.names]
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    if role == "distances" and set(index) == set(frame.columns):
        if list(frame.columns) == list(index) == list(range(len(index))):
            return list(cells)
    # Unnamed numbers only count the rows, and a name that is also a column's says nothing new.
    elif (not any(titles) and index.dtype.kind in "iu") or set(titles) <= set(frame.columns):
        return [frame.columns, *cells]
    if titles == [""] and role == "stops":
        titles = ["name"]
    elif titles == [""] and index.dtype.kind == "M":
        titles = ["date"]
    labels = index if index.nlevels > 1 else zip(index)
    return [[*titles, *frame.columns], *([*label, *row] for label, row in zip(labels, cells, strict=True))]


def _cell(value: Any) -> str:
    if value is None or value != value:
        return ""
    text = str(value)
    # The reader would wonder whether 1.234 has a thousands separator.
    is_doubtful = not isinstance(value, str) and len(decimals := text.partition(".")[2]) == 3 and decimals.isdigit()
    return text + "0" if is_doubtful else text
