variables: 2
agents:
  - {name: cost, objective: [{type: linear, q: [-1, 0]}]}
  - {name: limit, inequalities: {A: [[0, 1]], b: [1]}}
