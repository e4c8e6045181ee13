"""The pages of the manual, and the examples in them."""

import re

import pytest
from project import ROOT

PAGES = [ROOT / "README.md", ROOT / "config" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PYTHON = r"^```python\n((?:.*\n)*?)```"


def found(pattern, pages=PAGES):
    return [
        pytest.param(page, match, id=f"{page.name}-{number}")
        for page in pages
        for number, match in enumerate(re.findall(pattern, page.read_text(), re.MULTILINE))
    ]
