import re
import shlex
import subprocess
import sys

import pytest
from project import ROOT

PAGES = [ROOT / "README.md", ROOT / "config" / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def found(pattern):
    return [
        pytest.param(page, match, id=f"{page.name}-{number}")
        for page in PAGES
        for number, match in enumerate(re.findall(pattern, page.read_text(), re.MULTILINE))
    ]


@pytest.mark.parametrize(("page", "code"), found(r"^```python\n((?:.*\n)*?)```"))
def test_python_examples_run(page, code):
    exec(compile(code, page.name, "exec"), {})


@pytest.mark.parametrize(("page", "command"), found(r"^(?:\.venv/bin/)?(mlift solve [^#\n]*)"))
def test_solve_examples_run(page, command):
    done = subprocess.run(
        [sys.executable, "-m", *shlex.split(command)], cwd=ROOT, capture_output=True
    )
    assert b"objective" in done.stdout, done.stderr


@pytest.mark.parametrize(("page", "target"), found(r"\]\(([^)#]+)"))
def test_links_lead_somewhere(page, target):
    assert (page.parent / target).exists()
