# Does the ring have to be Gaussian, and does the lift help on graphs with many short loops?
#     snakemake custom --configfile config/examples/loops.yaml --cores 2
name: loops

custom:
  families:
    - family: config/examples/loops.py:small_world
      options: {rewired: 0.2}
      sizes: [40, 80, 120]
      instances: 24
  kernels: [ring, config/examples/loops.py:cauchy, uniform]
  solver: quench
  layers: [1, 4, 12]
  widths: [0.3, 0.6, 1.2]
  drifts: [0.5]
  sweeps: [5, 10, 20, 40]
  effort: 0.03
