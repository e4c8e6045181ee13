"""Every public name explains itself, with an example that runs."""

import doctest
import inspect
import re

import networkx as nx
import numpy as np
import pytest

import mlift

PUBLIC = {
    name: found
    for package in (mlift, mlift.cavity)
    for name, found in inspect.getmembers(package)
    if not name.startswith("__") and not inspect.ismodule(found)
}


def sections_of(found):
    parts = re.split(r"^(Args|Attributes|Returns|Examples):$", inspect.getdoc(found), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs(name):
    names = {"mlift": mlift, "np": np, "nx": nx}
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, names, name, None, None)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("name", PUBLIC)
def test_each_parameter_and_the_result_are_described(name):
    found, sections = PUBLIC[name], sections_of(PUBLIC[name])
    if inspect.isfunction(found):
        assert "Returns" in sections
    if inspect.isfunction(found) or "Args" in sections:
        described = re.findall(r"^    \**(\w+):", sections["Args"], re.M)
        assert described == list(inspect.signature(found).parameters)
