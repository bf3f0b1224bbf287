version: 1
variables: [wind, solar, reserve]
network: {links: [[plant, grid], [grid, relay], [relay, plant]]}
shared:
  objective: [{type: l1, weight: [0, 0, 2]}]
  sets: [{type: box, lower: 0, upper: [10, .inf, 10]}]
agents:
  - name: plant
    objective: [{type: least-squares, A: [[1, 0, 0], [0, 1, 0]], b: [3, 2]}]
    equalities: {A: [0, 0, 1], b: 1}
  - name: grid
    inequalities: {names: [cable], A: [[1, 1, 0]], b: [4]}
    ranges: {A: [[1, -1, 0]], lower: -5, upper: 5}
    sets: [{type: ball, radius: 20}]
  - name: relay
