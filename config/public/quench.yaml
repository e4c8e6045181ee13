# As annealing.yaml, for a quench.
name: public_quench

custom:
  solver: quench
  layers: [1, 2, 4, 8]
  drifts: [0, 1.5]
  sweeps: [5, 15, 50, 150]
  effort: 0.1
  problems:
    - {file: instances/G1, problem: maxcut, optimum: 11624, sweeps: [15, 50, 150]}
    - {file: instances/w01_100.0, problem: maxcut, optimum: 651}
    - {file: instances/uf100-01.cnf, problem: sat, optimum: 0}
    - {file: instances/queen5_5.col, problem: coloring, colors: 5, optimum: 0, sweeps: [2, 5, 15, 50]}
