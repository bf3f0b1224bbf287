# Three invented plants meet a demand of 450 MW. Each keeps its cost and its limits to itself.
# The price of 'demand' is the marginal cost of every plant that is not at a limit.
version: 3
couplings:
  - {name: demand, equals: 450}
agents:
  - name: river
    private: {output: 1}
    minimise: 0.02 * square(output) + 10 * output
    subject_to: {limits: 0 <= output <= 200}
    contributes: {demand: output}
  - name: coal
    private: {output: 1}
    minimise: 0.025 * square(output) + 15 * output
    subject_to: {limits: 50 <= output <= 300}
    contributes: {demand: output}
  - name: gas
    private: {output: 1}
    minimise: 0.05 * square(output) + 20 * output
    subject_to: {limits: 0 <= output <= 250}
    contributes: {demand: output}
