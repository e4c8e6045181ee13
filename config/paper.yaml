# The paper's own sizes and protocol. docs/results.md gives its results and its running time.
name: paper
reference_sweeps: 65536

quench:
  instances: 30
  widths: [0.3, 0.5, 0.8, 1.3, 2, 4, 8, 16]
  scan: {lifts: 1, runs: 10, max_sweeps: 10000}
  report: {lifts: 1, runs: 50, max_sweeps: 200000}
  jobs_by: [size, block_size, layers, drift]
  figure3:
    layers: [2, 4, 10, 20, 40, 80]

ott:
  instances: 24
  lifts: 3
  successes: 40
  widths: [0.5, 0.8, 1.5]
  drifts: [0, 1.5]
  cases:
    - {family: rrg, solver: quench, sizes: [30, 50, 70, 90], layers: [1, 2, 3, 5, 8, 12, 16], sweeps: [3, 5, 8, 12, 20, 30, 50], operations: 2e9}
    - {family: rrg, solver: sa, sizes: [150, 300, 600], layers: [1, 2, 3, 5, 8], sweeps: [200, 500, 1200, 3000], operations: 2e10}
    - {family: sk, solver: quench, sizes: [60, 100, 160, 220], layers: [1, 2, 3, 5, 8, 12], sweeps: [5, 10, 20, 40, 80], operations: 1e11}
    - {family: sk, solver: sa, sizes: [60, 120, 350], layers: [1, 2, 3, 8], sweeps: [20, 60, 180], operations: 5e10}
    - {family: sk, solver: sa_cold, sizes: [120, 220, 350], layers: [1, 2, 3, 5, 8], sweeps: [30, 80, 200], operations: 1e11}
    - {family: tile, solver: quench, sizes: [36, 64, 100], layers: [1, 2, 3, 4, 6, 8, 12], sweeps: [5, 10, 20, 40, 80], operations: 4e9}
    - {family: tile, solver: sa, sizes: [36, 64, 100, 400], layers: [1, 2, 3], sweeps: [10, 40, 160], operations: 1e10}
    - {family: tile, solver: sa_cold, sizes: [100, 196, 400], layers: [1, 2, 3], sweeps: [150, 600, 2400], operations: 4e10}
  jobs_by: [family, solver, size, layers]
