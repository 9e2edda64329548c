"""What all calls share: keyword arguments go in as the commands' flags, and their reports come back."""

import json
import os
import warnings
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, NamedTuple, TypeAlias

from . import _native

FilePath: TypeAlias = str | os.PathLike[str]


class InputWarning(UserWarning):
    """Something in the input was assumed or ignored."""


class Progress(NamedTuple):
    """The state of a solve. A callback gets the latest about 20 times a second, and returns True to stop."""

    seconds: float
    bound: float | None
    objective: float | None
    nodes: int
    cuts: int


Watcher: TypeAlias = bool | Callable[[Progress], object] | None


def watcher(progress: Watcher) -> bool | Callable[..., object]:
    if callable(progress):
        return lambda *state: progress(Progress(*state))
    if not isinstance(progress, bool | None):
        raise TypeError(f"progress must be True, False or a function, not {type(progress).__name__}")
    return bool(progress)


def flags(**options: object) -> list[str]:
    """`time_limit=10` as `--time-limit=10`. True is a bare flag, and None and False are none."""
    words = []
    for name, value in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words.append(f"{flag}={os.fspath(value) if isinstance(value, os.PathLike) else value}")
    return words


def warn(notes: Iterable[str], depth: int = 1) -> None:
    """Blames the line that called the package, `depth` calls above the caller."""
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=depth + 2)


class Report:
    """A command's report. Its JSON keys are attributes, and `print` shows its text."""

    _SHOWN: ClassVar[tuple[str, ...]] = ("status", "objective", "bound")
    # What the native answer makes on demand. A pickle holds it ready made.
    _PARTS: ClassVar[tuple[str, ...]] = ()

    def __init__(self, answer: _native.ModelAnswer | _native.RoutingAnswer) -> None:
        self._answer, self._json, self._text = answer, answer.json, answer.text
        self._parts: dict[str, Any] = {}
        vars(self).update(self.to_dict())

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(json.loads(self._json))

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    def __repr__(self) -> str:
        shown = ", ".join(f"{key}={getattr(self, key)!r}" for key in self._SHOWN)
        return f"{type(self).__name__}({shown})"

    def __getstate__(self) -> dict[str, Any]:
        for name in self._PARTS:
            self._part(name)
        return {**vars(self), "_answer": None}

    def _part(self, name: str) -> Any:
        if name not in self._parts:
            self._parts[name] = getattr(self._answer, name)()
        return self._parts[name]

    def _save(self, path: FilePath, part: str) -> None:
        if (text := self._part(part)) is None:
            raise ValueError(f"there is no solution, so {os.fspath(path)} is not written")
        _native.save(path, text)
