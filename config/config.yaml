# The quick preset, and the defaults of every other. README.md describes each key.
name: quick
seed: 1
reference_sweeps: 8192

quench:
  degree: 3
  instances: 12
  drift: 1.5
  widths: [0.3, 0.5, 0.8, 1.3, 2, 4, 8, 16]
  scan: {lifts: 1, runs: 50, max_sweeps: 2000}
  report: {lifts: 2, runs: 50, max_sweeps: 10000}
  figure2:
    size: 50
    layers: [1, 5, 10, 20, 40, 80]
    drifts: [0, 1.5, 3]
    profile_layers: 20
  figure3:
    sizes: [60, 90, 120]
    block_size: 2
    layers: [2, 4, 10, 20, 40, 80]
  wirings:
    layers: 10
  jobs_by: [layers]

benchmark:
  gset_folder: null
  seconds: 0.5
  repeats: 15
