# Three invented plants meet a demand of 450 MW. Each keeps its cost and its limits to itself.
# The price of 'demand' is the marginal cost of every plant that is not at a limit.
version: 2
couplings:
  - {name: demand, equals: 450}
agents:
  - name: river
    private: [output]
    objective: [{type: quadratic, P: [[0.04]], q: [10]}]
    sets: [{type: box, lower: 0, upper: 200}]
    contributes: {demand: identity}
  - name: coal
    private: [output]
    objective: [{type: quadratic, P: [[0.05]], q: [15]}]
    sets: [{type: box, lower: 50, upper: 300}]
    contributes: {demand: identity}
  - name: gas
    private: [output]
    objective: [{type: quadratic, P: [[0.1]], q: [20]}]
    sets: [{type: box, lower: 0, upper: 250}]
    contributes: {demand: identity}
