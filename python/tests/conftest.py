import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "data" / "samples"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


def command(*words: object) -> subprocess.CompletedProcess[str]:
    """Runs `vrpsd` or `corner-benders`, which `cargo xtask python` puts on the path."""
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False)


def assert_reports_as(result: Any, *words: object) -> None:
    """Apart from times, the result has the command's JSON, and every attribute that its class declares."""
    expected = json.loads(command(*words, "--json").stdout)
    assert result.to_dict().keys() == expected.keys()
    timeless = {key: value for key, value in expected.items() if not key.endswith("seconds")}
    assert {key: getattr(result, key) for key in timeless} == timeless
    declared = {name for kind in type(result).__mro__ for name in getattr(kind, "__annotations__", ())}
    assert {name for name in declared if not name.startswith("_")} <= expected.keys()


def assert_fails_as(kind: type[Exception], call: Callable[[], object], *words: object) -> None:
    """The call raises the message with which the command refuses its input."""
    with pytest.raises(kind) as raised:
        call()
    refusal = command(*words)
    assert refusal.returncode == 2
    assert f"error: {raised.value}".split() == refusal.stderr.partition("\n\n")[0].split()
