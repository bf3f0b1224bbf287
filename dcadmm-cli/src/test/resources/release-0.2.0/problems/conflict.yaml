variables: 2
agents:
  - {name: low, inequalities: {A: [[1, 1]], b: [1]}}
  - {name: high, equalities: {A: [[1, 1]], b: [3]}}
