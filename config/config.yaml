# The quick preset, and the defaults of every other. README.md describes each key.
name: quick
seed: 1
reference_sweeps: 8192
job_minutes: 10

quench:
  degree: 3
  instances: 10
  drift: 1.5
  widths: [0.3, 0.5, 0.8, 1.3, 2, 4, 8, 16]
  scan: {instances: 6, lifts: 1, runs: 10, max_sweeps: 4000}
  report: {lifts: 2, runs: 50, max_sweeps: 4000}
  figure2:
    size: 50
    layers: [1, 5, 10, 20, 40, 80]
    drifts: [0, 1.5, 3]
    profile_layers: 20
  figure3:
    sizes: [60, 90, 120]
    block_size: 2
    layers: [2, 4, 10, 20, 40, 60]
    drifts: [0.5, 1.5]
  wirings:
    layers: 20
  jobs_by: [size]

ott:
  instances: 12
  scan_instances: 2
  lifts: 2
  successes: 30
  widths: [0.6, 1.2]
  drifts: [0, 1.5]
  closing_sweeps: 10
  hot_factors: [4, 8, 16]
  cold_factors: [1.4, 2, 3]
  cases:
    - {family: rrg, solver: quench, sizes: [30, 60, 90], layers: [1, 2, 3, 5, 8, 12], sweeps: [3, 5, 8, 12, 20, 30], operations: 1.0e+9}
    - {family: rrg, solver: sa, sizes: [100, 200, 300], layers: [1, 2, 3, 5, 8], sweeps: [50, 100, 200, 400, 800], operations: 1.0e+9}
    - {family: sk, solver: quench, sizes: [60, 120, 220], layers: [1, 2, 3, 5, 8], sweeps: [5, 10, 20, 40], operations: 2.0e+10}
    - {family: sk, solver: sa, sizes: [30, 60, 120], layers: [1, 2, 3, 5], sweeps: [5, 10, 20, 40, 80], operations: 4.0e+9}
    - {family: sk, solver: sa_cold, sizes: [60, 120], layers: [1, 2, 3, 5], sweeps: [10, 20, 40, 80], operations: 2.0e+9}
    - {family: tile, solver: quench, sizes: [36, 64, 100], layers: [1, 2, 3, 5, 8, 12], sweeps: [5, 10, 20, 40, 80], operations: 1.0e+9}
    - {family: tile, solver: sa, sizes: [16, 36, 64], layers: [1, 2, 3, 5], sweeps: [5, 10, 20, 40, 80], operations: 1.0e+9}
    - {family: tile, solver: sa_cold, sizes: [64, 100], layers: [1, 2, 3, 5], sweeps: [40, 80, 160, 320], operations: 1.0e+9}
  jobs_by: [family, solver]

mis:
  size: 5000
  degree: 100
  instances: 4
  tuning_instances: 1
  tuning_runs: 1
  most_runs: 4
  shortest_sweeps: 125  # so that the fast methods are also measured at low densities
  algorithms:
    sa:
      longest_sweeps: 1024000
      tuning_sweeps: 128000
      lowest_potentials: [3, 4, 5]
      highest_potentials: [6, 7, 8]
    rsa:
      layers: 3
      longest_sweeps: 256000
      tuning_sweeps: 32000
      lowest_potentials: [3, 4]
      highest_potentials: [6, 7]
      gammas: [0.15, 0.3, 0.6]
    pt:
      replicas: 30
      longest_sweeps: 32000
      tuning_sweeps: 32000
      lowest_potentials: [2.9, 3.4, 4]
      highest_potentials: [5, 5.7, 6.5]
    lifted_sa:
      layers: 5
      longest_sweeps: 16000
      tuning_sweeps: 4000
      lowest_potentials: [2, 3]
      highest_potentials: [6, 7]
      widths: [0.55, 0.7]
    # Five layers come to agree only at high potentials, but then stay together down to low ones.
    lifted_sa_synchronised:
      layers: 5
      synchronise: {sweeps: 1000, lowest_potential: 3.5, highest_potential: 5.5}
      longest_sweeps: 16000
      tuning_sweeps: 4000
      lowest_potentials: [1.8, 2.2]
      highest_potentials: [4, 5]
      widths: [0.7, 0.9]
    # With few layers the gas freezes at much lower potentials than with one.
    lifted_sa_m3:
      layers: 3
      longest_sweeps: 16000
      tuning_sweeps: 8000
      lowest_potentials: [1.6, 2.2]
      highest_potentials: [4, 5.5]
      widths: [1, 2]
    lifted_pt:
      layers: 3
      replicas: 12
      longest_sweeps: 4000
      tuning_sweeps: 2000
      lowest_potentials: [1.8, 2.4]
      highest_potentials: [3.3, 4.5]
      widths: [0.6, 1]
    lifted_pt_m2:
      layers: 2
      replicas: 22
      longest_sweeps: 8000
      tuning_sweeps: 2000
      lowest_potentials: [2.3, 2.8]
      highest_potentials: [3.3, 4.5]
      widths: [0.7, 1]
    # Mutual links give a site up to twice the neighbours, so the gas freezes at still lower potentials.
    undirected_sa:
      layers: 5
      wiring: undirected
      longest_sweeps: 16000
      tuning_sweeps: 4000
      lowest_potentials: [0.6, 0.9]
      highest_potentials: [1.7, 2.2]
      widths: [1.2, 2]
    undirected_pt:
      layers: 3
      wiring: undirected
      replicas: 12
      longest_sweeps: 4000
      tuning_sweeps: 500
      lowest_potentials: [1, 1.3]
      highest_potentials: [1.9, 2.5]
      widths: [0.7, 1]
  jobs_by: [algorithm]

cavity:
  overlap:
    blocks: [2, 4, 10]
    widths: [0.2, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.8, 1.0, 1.5, 2.2]
    y: 0.31
    population: 30000
    burn_in: 30
    sweeps: 20
    size: 30
    degree: 3
    instances: 5
    block_size: 30
    runs: 30
    spin_sweeps: 200
  contraction:
    size: 100
    degree: 3
    instances: 5
    beta: 1.3
    blocks: 10
    widths: [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6]
    drift: 1.5
    iterations: 400
  escape:
    size: 60
    degree: 5
    instances: 160
    beta: 4
    damping: 0.5
    blocks: 4
    width: 0.8
    drift: 1.5
    starts: 10
    kick: 2
    kicks: 20
    iterations: 400
  covers:
    size: 4
    degree: 3
    instances: 10
    beta: 0.5
    blocks: 2
    block_sizes: [1, 2, 4, 8]
    width: 0.8
    lifts: 10
  complexity:
    blocks: [4, 10]
    width: 0.8
    drift: 1.5
    ys: [0.05, 0.12, 0.18, 0.24, 0.3, 0.36, 0.42, 0.5]
    population: 45000
    burn_in: 400
    sweeps: 100
  jobs_by: [figure, blocks]

beyond:
  planted:
    colouring:
      degrees: [17, 19]
      samples: [{size: 1000, graphs: 6}, {size: 4000, graphs: 4, finalists_only: true}]
      betas: [0.9, 2.2]
      pulls: [0.35, 0.7, 1.4]
      most_updates: 4000
    set:
      degrees: [64, 96]
      samples: [{size: 1000, graphs: 6}, {size: 4000, graphs: 4, finalists_only: true}]
      betas: [0.8, 4]
      pulls: [0.7, 1.4, 2.8]
      most_updates: 4000
    layers: [2, 3, 5]
    replicas: [3]
    nudges: [1.0e-4, 1.0e-3, 1.0e-2]
    restarts: [20, 80, 320]
    bp_iterations: 320
    tuning: {size: 1000, graphs: 3}
    retuning: {size: 4000, graphs: 2}
    jobs_by: [family]
  phases:
    spins: {size: 500, degree: 6, betas: [0.15, 0.9]}
    sets: {size: 1000, degree: 100, betas: [0.8, 7]}
    colouring: {size: 500, degree: 16, betas: [0.9, 2.4]}
    instances: 3
    layers: [2, 3, 5, 12]
    widths: [0.7, 100]
    steps: 20
    hold: 40
  landscape:
    size: 12
    instances: 12
    layers: [1, 2, 3, 4, 5]
    widths: [0.6, 0.8, 100]
    drifts: [0, 0.5]
    quenches: 512

# The sets take their algorithms and grids from `mis`, and the spins take theirs from `ott`.
scaling:
  sets:
    degree: 100
    samples:
      - size: 500
        instances: 4
        algorithms: &efforts
          sa: {longest_sweeps: 64000, runs: 2, tuning_sweeps: 16000}
          undirected_sa: {longest_sweeps: 2000, runs: 2, tuning_sweeps: 500}
          pt: {longest_sweeps: 8000, runs: 2, tuning_sweeps: 2000}
          lifted_pt: {longest_sweeps: 1000, runs: 42, tuning_sweeps: 250}
          undirected_pt: {longest_sweeps: 1000, runs: 42, tuning_sweeps: 250}
      - {size: 1500, instances: 4, algorithms: *efforts}
  spins: {sizes: [100, 200, 300], instances: 12, layers: [1, 3], sweeps: [100, 400], operations: 5.0e+8}
  residuals:
    sizes: [500, 1500]
    instances: 4
    layers: [1, 3]
    work: [125, 500, 2000]
    widths: [0.3, 0.4, 0.55, 0.75]
    drifts: [0, 0.5]
    hot_factors: [5, 6.3, 8, 10]
    cold_factors: [0.7, 0.85, 1, 1.2, 1.45]

custom:
  problems: []
  families: []
  kernels: [ring]
  wirings: [directed]
  solver: sa
  layers: [1, 2, 3, 5]
  widths: [0.7, 2]
  drifts: [0]
  sweeps: [10, 30, 100, 300, 1000]
  effort: 0.2
  replicates: 8
  lifts: 2
  successes: 30
  jobs_by: [ensemble]

benchmark:
  parts: [throughput, solutions, quality, ablation, scaling, sets, colouring, cavity, reading]
  gset_folder: null
  seconds: 0.5
  repeats: 80
