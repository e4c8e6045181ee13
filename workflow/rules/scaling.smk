"""Whether a lift changes how the cost grows. Sets and spins run the scripts of `mis` and `ott`."""

SCALING = PLANS["scaling"]
SETS = "scaling/sets{size}"
SETS_TUNING_INPUTS = {
    "instances": f"{RESULTS}/instances/{SETS}/tuning.h5",
    "earlier": lambda w: sets_files("trials", w.size, at_size("shares")(w.size, w.job).before(w.job)),
}


rule scaling_graphs:
    """The graphs of one of `scaling.sets.samples`, of degree `scaling.sets.degree`."""
    output: f"{RESULTS}/instances/{SETS}/{{ensemble}}.h5"
    log: **logs(f"instances/{SETS}/{{ensemble}}")
    params:
        **recipe("instances", lambda size, name: SCALING.sets[int(size)].ensembles[name], cost=at_size("ensemble_cost")),
        counts=["count"],
    priority: FEEDS_LONG_JOBS
    resources: **asks(at_size("ensemble_cost"))
    conda: ENVIRONMENT
    script: "../scripts/instances.py"


for name, folder in [("scaling_sets_tuning", "tuning"), ("scaling_sets_trials", "trials")]:

    rule:
        """The tuning of one algorithm at one of `scaling.sets.samples`, on its grids in
        `mis.algorithms`. If that takes longer than `job_minutes`, the trials are jobs of their own."""
        name: name
        input: **SETS_TUNING_INPUTS
        output: f"{RESULTS}/{folder}/{SETS}/{{job}}.h5"
        log: **logs(f"{folder}/{SETS}/{{job}}")
        params: **recipe("mis_tuning", at_size("tuning"), cost=at_size("tuning_cost"))
        priority: FEEDS_LONG_JOBS
        threads: threads_for(at_size("tuning_cost"))
        resources: **asks(at_size("tuning_cost"))
        conda: ENVIRONMENT
        script: "../scripts/mis_tuning.py"


rule scaling_sets_lifts:
    """A lift of each graph at each tuned width. `mis.jobs_by` splits them."""
    input: instances=reported_graphs, tuned=tuned_sets
    output: f"{RESULTS}/lifts/{SETS}/{{job}}.h5"
    log: **logs(f"lifts/{SETS}/{{job}}")
    params: **recipe("mis_lifts", at_size("lifts"), cost=at_size("lift_cost"))
    priority: FEEDS_LONG_JOBS
    resources: **asks(at_size("lift_cost"))
    conda: ENVIRONMENT
    script: "../scripts/mis_lifts.py"


rule scaling_sets_runs:
    """The densities that runs reach, from `mis.shortest_sweeps` to the longest of the sample."""
    input:
        instances=reported_graphs,
        lifts=lambda w: sets_files("lifts", w.size, [whole(w.job)])[0],
        tuned=tuned_sets,
    output: f"{RESULTS}/runs/{SETS}/{{job}}.h5"
    log: **logs(f"runs/{SETS}/{{job}}")
    params: **recipe("mis_runs", at_size("runs"), cost=at_size("run_cost"))
    priority: LONG
    resources: **asks(at_size("run_cost"))
    conda: ENVIRONMENT
    script: "../scripts/mis_runs.py"


for name, folder in [("scaling_scan", "runs/scaling/scan"), ("scaling_trials", "trials/scaling")]:

    rule:
        """The best length, ring and schedule for each size and M of `scaling.spins`, on the grids of
        `ott`. If that takes longer than `job_minutes`, the trials are jobs of their own."""
        name: name
        input: unpack(scan_inputs("scaling"))
        output: f"{RESULTS}/{folder}/{{job}}.h5"
        log: **logs(f"{folder}/{{job}}")
        params: **recipe("ott_scan", SCALING.scan, cost=SCALING.scan_cost)
        priority: FEEDS_LONG_JOBS
        threads: threads_for(SCALING.scan_cost)
        resources: **asks(SCALING.scan_cost)
        conda: ENVIRONMENT
        script: "../scripts/ott_scan.py"


rule scaling_lifts:
    """Fresh lifts on the chosen rings: `ott.lifts` for each of `scaling.spins.instances`."""
    input:
        instances=instances_of("scaling"),
        scan=lambda w: f"{RESULTS}/runs/scaling/scan/{whole(w.job)}.h5",
    output: f"{RESULTS}/lifts/scaling/report/{{job}}.h5"
    log: **logs("lifts/scaling/report/{job}")
    params: **recipe("ott_lifts", SCALING.lifts, cost=SCALING.lift_cost)
    priority: FEEDS_LONG_JOBS
    resources: **asks(SCALING.lift_cost)
    conda: ENVIRONMENT
    script: "../scripts/ott_lifts.py"


rule scaling_runs:
    """The runs on those lifts: enough for `ott.successes`, within `scaling.spins.operations`."""
    input:
        instances=instances_of("scaling"),
        lifts=f"{RESULTS}/lifts/scaling/report/{{job}}.h5",
    output: f"{RESULTS}/runs/scaling/report/{{job}}.h5"
    log: **logs("runs/scaling/report/{job}")
    params: **recipe("ott_runs", SCALING.runs(), cost=SCALING.run_cost)
    priority: LONG
    resources: **asks(SCALING.run_cost)
    conda: ENVIRONMENT
    script: "../scripts/ott_runs.py"


rule scaling_annealing:
    """Tuning and runs at each size, M and work of `scaling.residuals`."""
    output: f"{RESULTS}/runs/scaling/residuals/{{job}}.h5"
    log: **logs("runs/scaling/residuals/{job}")
    params:
        **recipe(
            "scaling_residuals",
            lambda job: SCALING.residuals_of(SCALING.residuals.points(job)),
            cost=SCALING.residuals.cost,
        ),
    priority: LONG
    resources: **asks(SCALING.residuals.cost)
    conda: ENVIRONMENT
    script: "../scripts/scaling_residuals.py"


SCALING_INPUTS = {
    "sets": {
        "runs": [f for n, plan in SCALING.sets.items() for f in sets_files("runs", n, plan.run_names())],
        "tuned": [f for n, plan in SCALING.sets.items() for f in sets_files("tuning", n, plan.algorithms)],
    },
    "spins": {
        "runs": job_files("runs/scaling/report", SCALING.split.names()),
        "scans": job_files("runs/scaling/scan", SCALING.jobs),
        "ground_states": f"{RESULTS}/ground_states/scaling.h5",
    },
    "residuals": {"runs": job_files("runs/scaling/residuals", SCALING.residuals.jobs)},
}

for part, inputs in SCALING_INPUTS.items():

    rule:
        """The measurements of one part, with the trials and choices of its tuning. No keys."""
        name: f"scaling_{part}_measurements"
        input: **inputs
        output: f"{RESULTS}/measurements/scaling/{part}.h5"
        log: **logs(f"measurements/scaling/{part}")
        params: **collecting(f"scaling/{part}", SCALING.sets_design() if part == "sets" else {"seed": CONFIG.seed})
        priority: SHOWS_RESULTS
        localrule: True
        conda: ENVIRONMENT
        script: "../scripts/measurements.py"
