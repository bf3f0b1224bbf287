# Three gauges read three levels that are known to ascend, and read the last two out of order.
# The answer is (1, 4, 4). The figures are invented.
version: 1
variables: [low, middle, high]
network: ring
shared:
  sets: [{type: ascending}]
agents:
  - {name: north, objective: [{type: log-cosh, target: [0, 4, 2]}]}
  - {name: east, objective: [{type: log-cosh, target: [2, 6, 4]}]}
  - {name: west, objective: [{type: log-cosh, target: [1, 5, 3]}]}
