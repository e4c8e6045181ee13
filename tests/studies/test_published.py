"""What ships of the published run."""

import pytest
from described import undescribed_in

from mlift.pipeline.presets import load_preset
from mlift.pipeline.published import PUBLISHED, published_studies
from mlift.studies.registry import STUDIES, WITH_CLAIMS
from mlift.verifying.manifests import manifests_of
from mlift.verifying.published import compare_published


def test_the_shipped_data_are_described_and_the_measurements_are_small():
    assert published_studies() == list(WITH_CLAIMS)
    parts = [part for name in published_studies() for part in STUDIES[name].parts]
    assert undescribed_in(PUBLISHED, at_least=len(parts)) == []
    assert sum(path.stat().st_size for path in PUBLISHED.glob("measurements/**/*.h5")) < 10e6


@pytest.mark.slow
@pytest.mark.parametrize("name", published_studies())
def test_all_that_we_publish_follows_from_the_shipped_measurements(name):
    """If an edit to a fit or a claim was meant to change it, run `make analysis`."""
    comparison = compare_published(STUDIES[name], manifests_of("paper")[name], load_preset("paper"))
    assert comparison.differing == {}
    assert "docs/results/claims.csv" in comparison.agreeing
