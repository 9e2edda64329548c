import doctest
import re
from pathlib import Path
from types import ModuleType

import pytest
from conftest import ROOT

import corner_cuts

EXAMPLES = {
    f"{page}-{number}": code
    for page in ("README.md", "docs/python.md")
    for number, code in enumerate(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL))
}


def test_both_pages_have_examples() -> None:
    assert {"README.md-0", "docs/python.md-0"} <= EXAMPLES.keys()


@pytest.mark.parametrize("name", EXAMPLES)
def test_example_runs(name: str) -> None:
    Path("data").symlink_to(ROOT / "data")
    exec(compile(EXAMPLES[name], name, "exec"), {})


@pytest.mark.parametrize("module", [corner_cuts, corner_cuts.vrpsd, corner_cuts.two_stage])
def test_docstring_example_holds(module: ModuleType) -> None:
    failed, attempted = doctest.testmod(module)
    assert attempted
    assert not failed
