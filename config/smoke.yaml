# Every step on toy sizes, to check an installation. Its numbers mean nothing.
name: smoke
reference_sweeps: 512

quench:
  instances: 3
  widths: [0.5, 1, 2]
  scan: {lifts: 1, runs: 8, max_sweeps: 50}
  report: {lifts: 1, runs: 16, max_sweeps: 50}
  figure2: {size: 20, layers: [1, 2, 4], drifts: [0, 1.5], profile_layers: 4}
  figure3: {sizes: [20], layers: [2, 4, 6], scanned_layers: 4, runs_beyond_scan: 8}
  wirings: {layers: 4}
  jobs_by: [block_size]

ott:
  instances: 3
  lifts: 2
  successes: 5
  widths: [1]
  cases:
    - {family: rrg, solver: quench, sizes: [20], layers: [1, 3], sweeps: [4, 8], operations: 1e5}
    - {family: sk, solver: sa, sizes: [30], layers: [1, 3], sweeps: [8], operations: 1e5}
    - {family: sk, solver: sa_authors, sizes: [30], layers: [1, 3], sweeps: [8], operations: 1e5}
    - {family: tile, solver: sa_cold, sizes: [16], layers: [1, 3], sweeps: [8], operations: 1e5}
  jobs_by: [layers]

mis:
  size: 200
  degree: 20
  instances: 3
  tuning_instances: 1
  shortest_sweeps: 10
  algorithms:
    sa: &short {longest_sweeps: 160, tuning_sweeps: 20}
    rsa: *short
    pt: *short
    lifted_sa: *short
    lifted_sa_synchronised: *short
    lifted_sa_m3: *short
    lifted_pt: *short
    lifted_pt_m2: *short
    undirected_sa: *short
    undirected_pt: *short
  jobs_by: [ensemble]

cavity:
  overlap: {blocks: [2], widths: [0.2, 0.4, 1], population: 500, size: 10, instances: 2, block_size: 3, runs: 4}
  contraction: {size: 20, instances: 2, widths: [0.4, 1, 1.6], iterations: 40}
  escape: {instances: 24, kicks: 2}  # few instances have a state to escape from
  covers: {instances: 3, block_sizes: [1, 2], lifts: 3}
  complexity: {blocks: [4], ys: [0.2, 0.4], population: 1000, burn_in: 20, sweeps: 20}
  jobs_by: [figure]

beyond:
  planted:
    colouring: &tiny
      degrees: [40]
      samples: [{size: 200, graphs: 2}, {size: 300, graphs: 2, finalists_only: true}]
      betas: [1, 1.5]
      pulls: [0.5]
      most_updates: 200
    set: *tiny
    layers: [2, 3]
    tuning: {size: 200, graphs: 2}
    retuning: {size: 300, graphs: 2}
  phases:
    spins: {size: 40}
    sets: {size: 60, degree: 10}
    colouring: {size: 40, degree: 10}
    instances: 2
    layers: [2, 4]
    steps: 5
    hold: 4
  landscape: {size: 8, instances: 3, layers: [1, 2, 3], quenches: 64}

scaling:
  sets:
    degree: 20
    samples:
      - size: 100
        instances: 3
        algorithms: &efforts
          {sa: *short, undirected_sa: *short, pt: *short, lifted_pt: *short, undirected_pt: *short}
      - {size: 200, instances: 3, algorithms: *efforts}
  spins: {sizes: [20, 30], instances: 3, sweeps: [8], operations: 1e5}
  residuals: {sizes: [60, 100], instances: 3, work: [12, 48], widths: [0.5], drifts: [0.5]}

benchmark:
  seconds: 0.02
  repeats: 2
