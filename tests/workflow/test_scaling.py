import re

import pandas as pd
import pytest
from described import undescribed_in

import mlift


@pytest.mark.slow
def test_scaling_is_outside_all_and_gives_its_figures_and_claims(project):
    assert not (project.results / "measurements" / "scaling").exists()
    project.replay("scaling")
    assert re.search(r"^scaling +(\d+) of \1 files agree$", project.verify(), re.MULTILINE)
    assert undescribed_in(project.results, at_least=24) == []
    for figure in ("scaling", "scaling_spins", "scaling_residuals"):
        assert (project.results / "figures" / f"{figure}.png").read_bytes().startswith(b"\x89PNG")
    claims = pd.read_csv(project.results / "tables" / "claims_scaling.csv")
    assert claims["id"].str.startswith("scaling.").all()
    assert (claims.loc[claims["id"].str.endswith("rise"), "verdict"] == "inconclusive").all()
    ours, theirs = (
        mlift.load(project.results / "instances" / name)["instances"][0]["arrays"]["edges"]
        for name in ("scaling/sets200/report.h5", "mis/report.h5")
    )
    assert ours.shape == theirs.shape
    assert (ours != theirs).any()
