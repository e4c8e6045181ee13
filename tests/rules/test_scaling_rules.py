"""The study `scaling`, simulated with the efforts of the paper preset and the noise of `mis`."""

import numpy as np
import pandas as pd
import pytest
from detectors import ERRORS, assert_detects, published, shares

from mlift.pipeline.presets import load_preset
from mlift.studies.mis.paper import PAPER
from mlift.studies.ott.cells import run_operations
from mlift.studies.rows import named_interval
from mlift.studies.scaling import claims, fits
from mlift.studies.scaling.plan import ScalingPlan

CONFIG = load_preset("paper")
RUNS = published("mis")["runs"]
NU = 3.2
LIFTS = ["lifted_pt", "undirected_pt", "undirected_sa"]


def planned_runs(size, name, threshold, speed_up, rng):
    """They follow the law through the end of our curve. The noise of each graph is that of one of
    ours at its longest lengths, scaled to the planned number of runs."""
    plan, ours = ScalingPlan(CONFIG).sets[size], RUNS[RUNS["algorithm"] == name]
    effort = plan.efforts([name], name)["algorithms"][name]
    sweeps, runs = np.array(effort["sweeps"]), np.array([last for _, last in effort["runs"]])
    densities = ours.pivot(index="instance", columns="sweeps", values="density")
    gap = threshold - densities.iloc[:, -1].mean()
    means = threshold - gap * (densities.columns[-1] / (speed_up * sweeps)) ** (1 / NU)

    like = (np.arange(len(sweeps)) + densities.shape[1] - len(sweeps)).clip(min=0)
    scale = np.sqrt(ours.groupby("sweeps")["runs"].mean().to_numpy()[like] / runs * 5000 / size)
    noise = (densities - densities.mean()).to_numpy()[:, like] * scale
    graphs = plan.config.instances
    mixed = rng.normal(size=(graphs, len(noise))) @ noise / np.sqrt(len(noise) - 1)
    rows = pd.MultiIndex.from_product([range(graphs), sweeps], names=["instance", "sweeps"])
    table = pd.DataFrame({"density": (means + mixed).ravel(), "runs": 1}, rows).reset_index()
    return table.merge(ours.iloc[-1:].drop(columns=table.columns), how="cross").assign(size=size)


def judged_sets(rise, faster_when_large, sizes, trials):
    def judge(rng):
        tables = []
        for size in sizes:
            for name in ("sa", "pt", *LIFTS):
                threshold = PAPER[name[-2:]].threshold + (rise if name in LIFTS else 0)
                speed_up = faster_when_large if name in LIFTS and size == 20000 else 1
                tables.append(planned_runs(size, name, threshold, speed_up, rng))
        measured = {"runs": pd.concat(tables), "parameters": {"seed": 0, "degree": 100}}
        return claims.of_sets(fits.of_sets(measured)["growth"], 100)

    return shares(judge, trials)


@pytest.mark.slow
def test_the_planned_runs_tell_the_papers_rise_from_a_fixed_factor(monkeypatch):
    """The slow free fits are left out, so that there can be enough trials to see a rate of 5%."""
    unfitted = named_interval("rise", (np.nan,) * 3) | {"constrained": False}
    monkeypatch.setattr(fits, "_rise", lambda *_: unfitted)
    if_risen, if_only_faster = (judged_sets(rise, 1, [5000], 150) for rise in (fits.PAPERS_RISE, 0))
    on_density = [
        f"scaling.sets.{name}.{id}" for name in LIFTS for id in ("density", "papers_rise")
    ]
    assert_detects(if_risen, if_only_faster, on_density)
    assert (if_risen.loc[on_density, "reproduced"] >= 0.8).all()
    assert (if_only_faster.loc[on_density[1::2], "differs"] >= 0.8).all()


@pytest.mark.slow
@pytest.mark.long
def test_the_rules_on_free_fits_and_on_the_size_tell_growth_from_a_fixed_factor():
    sizes = [1250, 5000, 20000]
    if_risen = judged_sets(fits.PAPERS_RISE, 1.5, sizes, 40)
    if_only_faster = judged_sets(0, 1, sizes, 40)
    # Annealing's runs are not packed, so at the other sizes there are few of them.
    ids = [one for one in if_risen.index if one.endswith(("_pt.rise", "_pt.size"))]
    assert_detects(if_risen, if_only_faster, ids)
    assert (if_only_faster["reproduced"] <= ERRORS).all()


def judged_spins(speed_up, slope_change):
    """As in our runs at 600 spins, instances differ in their cost by a factor of about e^1.5, and
    the length of a run is tuned so that the typical one takes some fifty runs."""
    spins, ours = CONFIG.scaling.spins, published("ott")
    like = ours["runs"].query("family == 'rrg' and solver == 'sa_cold' and size == 600")

    def judge(rng):
        tables = []
        for size in spins.sizes:
            hardness = rng.normal(0, 1.5, spins.instances)
            for layers in (1, 3):
                gain = np.log(speed_up) - slope_change * (size - spins.sizes[0])
                typical = np.exp(16 + 0.004 * size - gain * (layers > 1))
                cell = dict(like[like["layers"] == layers].iloc[0]) | {"size": size}
                cell["sweeps"] = int(typical / 50 / (3 * size * layers))
                costs = typical * np.exp(hardness + rng.normal(0, 0.3, spins.instances))
                runs = int(spins.operations / run_operations(cell))
                hits = rng.binomial(runs, 1 - 0.01 ** (run_operations(cell) / costs))
                cell |= {"runs": runs, "hits": hits, "lowest": cell["ground"], "score": typical}
                tables.append(pd.DataFrame(cell | {"instance": range(spins.instances)}))
        measured = ours | {"runs": pd.concat(tables)}
        return claims.of_spins(fits.of_spins(measured))

    return shares(judge, trials=10)


@pytest.mark.slow
def test_the_rules_on_spins_tell_a_flatter_slope_from_a_fixed_factor():
    if_flatter, if_only_faster = judged_spins(1.5, -0.001), judged_spins(1.5, 0)
    assert_detects(if_flatter, if_only_faster, ["scaling.spins.slope"])
    assert_detects(if_only_faster, judged_spins(0.9, 0), ["scaling.spins.speed_up"])


def judged_residuals(saving):
    """The energy falls as a power of the work. Instances and batches scatter as 1/√N."""
    own = CONFIG.scaling.residuals
    grid = {"size": own.sizes, "layers": [1, 3], "work": own.work, "instance": range(own.instances)}
    rows = pd.MultiIndex.from_product(grid.values(), names=grid).to_frame(index=False)
    work = rows["work"] * np.where(rows["layers"] > 1, saving(rows["size"], rows["work"]), 1)

    def judge(rng):
        of_instances = rng.normal(0, 0.12, len(rows))[rows.groupby(["size", "instance"]).ngroup()]
        noise = (of_instances + rng.normal(0, 0.006, len(rows))) / np.sqrt(rows["size"])
        runs = rows.assign(energy=-1.272 + 0.13 * work**-0.3 + noise)
        measured = {"runs": runs, "choices": runs[runs["instance"] == 0]}
        return claims.of_residuals(fits.of_residuals(measured)["scaling_residuals"])

    return shares(judge)


@pytest.mark.slow
def test_the_rules_on_residuals_tell_a_growing_saving_from_a_fixed_one():
    if_growing = judged_residuals(lambda size, work: 0.5 * (size * work) ** 0.07)
    if_fixed = judged_residuals(lambda size, work: 1.4)
    assert_detects(if_growing, if_fixed, ["scaling.residuals.work", "scaling.residuals.size"])
    assert_detects(if_fixed, judged_residuals(lambda size, work: 1), ["scaling.residuals.saving"])
