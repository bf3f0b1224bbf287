# Version 2 as it was first written, with every key that it added. It must go on opening; do not change it.
# Each term is half the squared distance to a wish. At x = (3, 1, 2, 2, 4, 1), 'total' has the multiplier 1,
# 'cap' has 2 and 0, and 'spare' has 0.
version: 2
variables: [a, b]
network: ring
couplings:
  - {name: total, equals: 6}
  - {name: cap, rows: 2, lower: -10, upper: [2, 9], names: [first, second]}
  - {name: spare, lower: [-5]}
shared:
  objective: {type: quadratic, P: [[0, 0], [0, 1]], q: [0, -1]}
agents:
  - name: north
    uses: []
    private: 2
    objective: {type: quadratic, P: [[1, 0], [0, 1]], q: [-5, -2]}
    contributes: {total: [1, 0], cap: identity}
  - name: south
    uses: [b, a]
    private: [u]
    objective:
      - {type: least-squares, A: [[0, 1, 0], [0, 0, 1]], b: [3, 6]}
      - {type: group-l1, groups: [[u]]}
    contributes: {total: [[0, 0, 1]], spare: [[1, 0, 0]]}
  - name: east
    private: [u]
    objective: {type: least-squares, A: [[0, 0, 1]], b: [0]}
    equalities: {A: [0, 1, -1], b: 0}
    inequalities: {A: [0, -1, 0], b: -1}
