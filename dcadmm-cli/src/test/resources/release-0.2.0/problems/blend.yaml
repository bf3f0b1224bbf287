# Three departments of a feed mill agree on one recipe without showing each other their figures.
# Each variable is an ingredient's share of the mix. The figures are invented.
version: 1
variables: [barley, maize, soya, rapeseed]
network: ring                     # buying -> nutrition -> milling -> buying

shared:
  sets: [{type: simplex, total: 1}]           # shares are not negative and add up to 1

agents:
  - name: buying
    objective: [{type: linear, q: [180, 205, 390, 270]}]      # price of a tonne
    inequalities:
      names: [rapeseed on offer]
      A: [[0, 0, 0, 1]]
      b: [0.15]

  - name: nutrition
    inequalities:                             # Ax <= b, so a least amount is written negated
      names: [protein at least 18%, fibre at most 5.5%]
      A: [[-11, -9, -46, -34],
          [  5, 2.2,  6,  12]]
      b: [-18, 5.5]

  - name: milling                             # a recipe far from today's means resetting the mill
    objective:
      - type: least-squares
        A: [[20, 0, 0, 0], [0, 20, 0, 0], [0, 0, 20, 0], [0, 0, 0, 20]]
        b: [8, 7, 4, 1]                       # 20 times today's shares
