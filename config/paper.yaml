# The paper's own sizes and protocol. docs/results.md gives the precision and the time of this effort.
name: paper
reference_sweeps: 65536

quench:
  instances: 30
  widths: [0.1, 0.3, 0.5, 0.8, 1.3, 2, 4, 8, 16]
  scan: {instances: 12, lifts: 1, runs: 16, max_sweeps: 5000}
  report: {lifts: 1, runs: 50, max_sweeps: 200000}
  figure3:
    layers: [2, 4, 10, 20, 40, 100, 200]
    drifts: [0, 0.5, 1, 1.5, 4.5]
    widths: [0.2, 0.5, 1.2, 4]
    # Larger lifts outlast the scan's cap, and it would choose the fastest ring instead of the best.
    scanned_layers: 40
    runs_beyond_scan: 8
  jobs_by: [size, layers, wiring]

ott:
  instances: 40
  scan_instances: 4
  successes: 20
  widths: [0.5, 0.8, 1.5]
  drifts: [0, 0.5, 1.5]
  hot_factors: [5, 8, 13, 20]
  cold_factors: [1, 1.4, 2, 3, 5]
  cases:
    - {family: rrg, solver: quench, sizes: [30, 50, 70, 90], layers: [1, 2, 3, 5, 8, 12, 16, 24, 40], sweeps: [3, 6, 12, 24], operations: 2e9, instances_at_largest: 600}
    - {family: rrg, solver: sa, sizes: [150, 300, 600], layers: [1, 2, 3, 5, 8], sweeps: [200, 600, 1800], operations: 1e10, instances_at_largest: 100, reading_operations: 2e9}
    - {family: rrg, solver: sa_cold, sizes: [150, 600], layers: [1, 2, 3, 5], sweeps: [300, 1000, 3000], operations: 1e10, instances_at_largest: 60}
    - {family: sk, solver: quench, sizes: [60, 120, 220], layers: [1, 2, 3, 5, 8, 12, 20], sweeps: [10, 20, 40, 80], operations: 1e11, instances_at_largest: 80}
    - {family: sk, solver: sa, sizes: [60, 120, 350], layers: [1, 2, 3, 5, 8], sweeps: [20, 60, 180], operations: 1e11, instances_at_largest: 80, unlifted_instances: 400, reading_operations: 1e10}
    - {family: sk, solver: sa_cold, sizes: [120, 350], layers: [1, 2, 3, 5], sweeps: [40, 120, 360], operations: 5e10}
    - {family: tile, solver: quench, sizes: [36, 64, 100], layers: [1, 2, 3, 4, 6, 8, 12], sweeps: [5, 10, 20, 40], operations: 4e9, instances_at_largest: 300}
    - {family: tile, solver: sa, sizes: [36, 64, 144, 400], layers: [1, 2, 3], sweeps: [100, 500, 2500], operations: 8e9, reading_operations: 8e9}
    - {family: tile, solver: sa_authors, sizes: [400], layers: [1, 2, 3], sweeps: [2500, 10000], operations: 5e10}
    - {family: tile, solver: sa_cold, sizes: [144, 400], layers: [1, 2, 3, 4], sweeps: [500, 2000, 8000], operations: 1e10}
  jobs_by: [family, solver, size]

mis:
  instances: 10
  tuning_instances: 2
  tuning_runs: 4
  most_runs: 64
  algorithms:
    sa:
      longest_sweeps: 8192000
      tuning_sweeps: 512000
      lowest_potentials: [2.5, 3.25, 4]
      highest_potentials: [5, 6, 7.5]
    rsa:
      longest_sweeps: 2048000
      tuning_sweeps: 128000
      lowest_potentials: [2.5, 3.5]
      highest_potentials: [5.5, 7]
    # The runs of tempering fill the 512 lanes of a batch, which costs the same with fewer.
    pt:
      longest_sweeps: 256000
      runs: 17
      tuning_sweeps: 128000
      tuning_runs: 4
      lowest_potentials: [3, 3.5, 4]
      highest_potentials: [4.5, 5.2, 6]
    lifted_sa:
      longest_sweeps: 256000
      tuning_sweeps: 64000
      lowest_potentials: [2.4, 3]
      highest_potentials: [5.5, 7]
      widths: [0.55, 0.62, 0.7]
    lifted_sa_synchronised:
      longest_sweeps: 64000
      tuning_sweeps: 32000
    lifted_sa_m3:
      longest_sweeps: 128000
      tuning_sweeps: 32000
      lowest_potentials: [1.3, 1.7, 2.2]
    lifted_pt:
      longest_sweeps: 64000
      runs: 42
      tuning_sweeps: 32000
      tuning_runs: 8
      lowest_potentials: [1.5, 1.8, 2.2]
      highest_potentials: [2.6, 3.3]
    lifted_pt_m2:
      longest_sweeps: 32000
      runs: 23
      tuning_sweeps: 16000
      lowest_potentials: [1.8, 2.3]
      highest_potentials: [3.3, 4]
    undirected_sa:
      longest_sweeps: 256000
      tuning_sweeps: 64000
    undirected_pt:
      longest_sweeps: 32000
      runs: 42
      tuning_sweeps: 16000
      tuning_runs: 8
  jobs_by: [algorithm, instance]

cavity:
  overlap:
    instances: 20
  contraction:
    instances: 12
  escape:
    instances: 1000
  covers:
    instances: 20
    lifts: 30
  complexity:
    blocks: [2, 4, 10]
    ys: [0.03, 0.06, 0.1, 0.14, 0.18, 0.22, 0.25, 0.28, 0.31, 0.34, 0.37, 0.4, 0.42, 0.45, 0.5]
    population: 90000
    burn_in: 1000
    sweeps: 400
  jobs_by: [figure, blocks, y]

beyond:
  planted:
    colouring:
      degrees: [16, 17, 18, 19]
      samples:
        - {size: 10000, graphs: 8}
        - {size: 30000, graphs: 6, finalists_only: true}
        - {size: 100000, graphs: 3, finalists_only: true}
      betas: [0.8, 2.4]
      pulls: [0.25, 0.35, 0.5, 0.7, 1, 1.4]
      most_updates: 12000
    set:
      degrees: [48, 72, 96]
      samples:
        - {size: 10000, graphs: 8}
        - {size: 30000, graphs: 6, finalists_only: true}
      betas: [0.6, 4]
      pulls: [0.5, 1, 2, 4]
      most_updates: 8000
    layers: [2, 3, 5, 8]
    replicas: [3, 6]
    tuning: {size: 10000, graphs: 3}
    retuning: {size: 30000, graphs: 2}
    jobs_by: [family, size, method]
  phases:
    spins: {size: 1000}
    sets: {size: 2000}
    colouring: {size: 1000}
    instances: 4
    layers: [2, 3, 5, 8, 24]
    widths: [0.6, 1.2, 100]
    steps: 24
    hold: 64
  landscape:
    size: 14
    instances: 30
    layers: [1, 2, 3, 4, 5, 6]
    widths: [0.6, 0.8, 1.2, 100]
    drifts: [0, 0.5, 1.5]

# tests/rules/test_scaling_rules.py shows that the runs at 5,000 vertices detect the paper's rise.
# For the same time, more anneals of half the length detect it more often than fewer long ones.
scaling:
  sets:
    samples:
      - size: 1250
        instances: 12
        algorithms:
          sa: {longest_sweeps: 2048000, runs: 4, tuning_sweeps: 512000}
          undirected_sa: {longest_sweeps: 32000, runs: 4, tuning_sweeps: 8000}
          pt: {longest_sweeps: 128000, runs: 17, tuning_sweeps: 32000}
          lifted_pt: {longest_sweeps: 16000, runs: 42, tuning_sweeps: 4000}
          undirected_pt: {longest_sweeps: 32000, runs: 42, tuning_sweeps: 8000}
      - size: 5000
        instances: 6
        algorithms:
          sa: {longest_sweeps: 8192000, runs: 8, tuning_sweeps: 2048000}
          undirected_sa: {longest_sweeps: 128000, runs: 7, tuning_sweeps: 32000}
          pt: {longest_sweeps: 512000, runs: 17, tuning_sweeps: 128000}
          lifted_pt: {longest_sweeps: 128000, runs: 42, tuning_sweeps: 32000}
          undirected_pt: {longest_sweeps: 128000, runs: 42, tuning_sweeps: 32000}
      - size: 20000
        instances: 4
        algorithms:
          sa: {longest_sweeps: 1024000, runs: 2, tuning_sweeps: 128000}
          undirected_sa: {longest_sweeps: 16000, runs: 2, tuning_sweeps: 4000}
          pt: {longest_sweeps: 64000, runs: 4, tuning_sweeps: 16000, tuning_runs: 2}
          lifted_pt: {longest_sweeps: 8000, runs: 42, tuning_sweeps: 2000}
          undirected_pt: {longest_sweeps: 16000, runs: 42, tuning_sweeps: 4000}
  spins:
    sizes: [300, 600, 900, 1200]
    instances: 40
    layers: [1, 3, 5]
    sweeps: [1000, 3000, 10000]
    operations: 1e11
  residuals:
    sizes: [1500, 6000, 24000]
    instances: 6
    layers: [1, 3, 5]
    work: [500, 2000, 8000, 32000]
