version: 2
variables: 0
couplings:
  - name: feeder
    lower: [-.inf, -.inf, -.inf, -.inf]
    upper: [12, 12, 12, 12]
    names: ["22:00", "23:00", "00:00", "01:00"]
agents:
  - name: car
    private: 4
    objective:
      - type: linear
        q: [0.3, 0.2, 0.1, 0.15]
    ranges:
      - A: [[1, 1, 1, 1]]
        lower: [6]
        upper: [6]
        names: [energy]
    sets:
      - type: box
        lower: 0
        upper: [0, 4, 4, 4]
    contributes:
      feeder: identity
