"""The Python snippets of each page of the manual run, in order, as one program."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
SNIPPET = re.compile(r"^```python\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = sorted(
    page.relative_to(ROOT).as_posix()
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("bindings/python/*.md")]
    if re.search(r"(```|~~~)python", page.read_text("utf-8"))
)


def test_the_pages_are_found():
    assert {"README.md", "docs/guide/python.md", "docs/guide/ipc-toolkit.md"} <= set(PAGES)


@pytest.mark.parametrize("page", PAGES)
def test_snippets_run(page, tmp_path):
    text = (ROOT / page).read_text("utf-8")
    snippets = list(SNIPPET.finditer(text))
    assert len(snippets) == len(re.findall(r"(```|~~~)python", text)), (
        "a fence is indented, or made of tildes"
    )
    # Each line keeps its number, so that a traceback points into the page.
    program = ""
    for snippet in snippets:
        program += "\n" * (text.count("\n", 0, snippet.start(1)) - program.count("\n")) + snippet[1]
    (tmp_path / "page.py").write_text(program, "utf-8")
    subprocess.run([sys.executable, "page.py"], cwd=tmp_path, check=True)
