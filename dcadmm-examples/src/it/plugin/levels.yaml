# Three gauges read three levels that are known to ascend, and read the last two out of order.
# The levels are (1, 4, 4), and the spill is 7. The figures are invented.
version: 3
variables: {level: 3, spill: 1}
network: ring
shared:
  subject_to: {rising: level in ascending()}
agents:
  - name: north
    minimise: 2 * log_cosh(level, target=[0, 4, 2])
  - name: east
    minimise: 2 * log_cosh(level - [2, 6, 4])
  - name: west
    minimise: log_cosh(level, target=[1, 5, 3]) + log_cosh(spill - 2 * level[3], target=-1)
