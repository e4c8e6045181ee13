import re
import tomllib

import pytest
import yaml
from project import ROOT
from snakemake.utils import update_config

from mlift import InputError
from mlift.config import validate


def preset(name="config", overrides=""):
    config = yaml.safe_load((ROOT / "config" / "config.yaml").read_text())
    update_config(config, yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text()))
    update_config(config, yaml.safe_load(overrides) or {})
    return validate(config)


def test_each_preset_writes_under_its_own_name():
    assert [preset(name).name for name in ("config", "smoke", "paper")] == [
        "quick",
        "smoke",
        "paper",
    ]


def test_numbers_that_arrive_as_text_are_numbers():
    config = preset(overrides="{seed: '7', quench: {widths: [1e-1, '2', 3]}}")
    assert (config.seed, config.quench.widths) == (7, [0.1, 2, 3])


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("sede: 1", "sede: unknown key (did you mean seed?)"),
        ("quench: {scan: {run: 1}}", "quench.scan.run: unknown key"),
        (
            "quench: {figure2: {size: 51}}",
            "figure2.size = 51 with degree 3: size × degree must be even",
        ),
        ("quench: {figure3: {layers: [2, 4, 7]}}", "block_size 2 does not divide layers 7"),
        ("quench: {widths: [1, 2, 0]}", "quench.widths[2]: Input should be greater than 0"),
        ("quench: {widths: [1, 2, 2]}", "2.0 is listed twice"),
        ("quench: {widths: [1, 2, .nan]}", "finite"),
        ("quench: {instances: yes}", "quench.instances: expected a number"),
        ("name: ../up", "name: use only letters"),
        (
            "ott: {cases: [{family: tile, solver: sa, sizes: [25], layers: [1, 2], sweeps: [1], "
            "operations: 1}]}",
            "sizes = 25: a tile lattice has an even side",
        ),
    ],
)
def test_impossible_values_are_refused_by_name(overrides, message):
    with pytest.raises(InputError, match=re.escape(message)):
        preset(overrides=overrides)


def test_the_conda_environment_keeps_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert set(conda) == {*project["dependencies"], "pip", f"python{project['requires-python']}"}
