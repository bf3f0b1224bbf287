# Version 3 of the problem file, as it was first written. Never edit this sample.
# The reserve is 2, which leaves coal 8. Gas gives the rest, at marginal costs of 12 and 16.
version: 3
data: {load: [10, 14]}
variables: {reserve: 1}
couplings: [{name: demand, equals: load}]
network: ring
shared:
  minimise: max(stack(reserve, 0))
  subject_to: {spare: reserve >= 2}
agents:
  - name: coal
    data: {limit: 10, A: [[1, 0], [0, 1]]}
    private: {output: 2}
    minimize: sum(A @ output)
    subject_to:
      limits: 0 <= output <= limit - reserve
      ramps: abs(diff(output)) <= 5
    contributes: {demand: output}
  - name: gas
    private: {output: 2}
    uses: []
    objective: [{type: linear, q: 10}]
    minimise: ["0.5 * square(output[1])", "l2_squared(output[2], weight=1)"]
    subject_to:
      - output in ball(center=0, radius=100)
    contributes: {demand: output}
