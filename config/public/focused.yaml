# As annealing.yaml, for the searches that `solve` relies on for constraints.
name: public_focused

custom:
  layers: [1, 2, 3]
  widths: [0.8, 2]
  sweeps: [3, 10, 30, 100]
  effort: 0.1
  problems:
    - {file: instances/C125.9.clq, problem: clique, optimum: 34, solver: weighting}
    - {file: instances/frb30-15-1.mis, problem: mis, optimum: 30, solver: weighting, sweeps: [30, 100]}
    - {file: instances/uf100-01.cnf, problem: sat, optimum: 0, solver: walk}
    - {file: instances/DSJC125.1.col, problem: coloring, colors: 5, optimum: 0, solver: tabu, sweeps: [30, 100, 300]}
