# Three departments of a feed mill agree on one recipe without showing each other their figures.
# Each variable is an ingredient's share of the mix. The figures are invented.
version: 3
variables: [barley, maize, soya, rapeseed]
network: ring                     # buying -> nutrition -> milling -> buying

shared:
  subject_to:
    shares: stack(barley, maize, soya, rapeseed) in simplex(total=1)

agents:
  - name: buying                  # the price of a tonne
    minimise: 180 * barley + 205 * maize + 390 * soya + 270 * rapeseed
    subject_to:
      rapeseed on offer: rapeseed <= 0.15

  - name: nutrition
    subject_to:
      protein at least 18%: 11 * barley + 9 * maize + 46 * soya + 34 * rapeseed >= 18
      fibre at most 5.5%: 5 * barley + 2.2 * maize + 6 * soya + 12 * rapeseed <= 5.5

  - name: milling                 # a recipe far from today's means resetting the mill
    data: {today: [0.4, 0.35, 0.2, 0.05]}
    minimise: 200 * sum_squares(stack(barley, maize, soya, rapeseed) - today)
