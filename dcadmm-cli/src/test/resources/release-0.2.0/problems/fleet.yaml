# Three invented vehicles charge over four hours, behind a feeder of 12 kW.
version: 2
network: ring
couplings:
  - {name: feeder, rows: 4, upper: 12, names: ["22:00", "23:00", "00:00", "01:00"]}
agents:
  - name: van
    private: 4 # kW in each hour
    objective: [&tariff {type: linear, q: [0.30, 0.20, 0.10, 0.15]}]
    equalities: {A: [[1, 1, 1, 1]], b: 16, names: [energy]}
    sets: [{type: box, lower: 0, upper: 11}]
    contributes: {feeder: identity}
  - name: taxi # leaves at 01:00
    private: 4
    objective: [*tariff]
    equalities: {A: [[1, 1, 1, 1]], b: 10, names: [energy]}
    sets: [{type: box, lower: 0, upper: [7, 7, 7, 0]}]
    contributes: {feeder: identity}
  - name: car # arrives at 23:00
    private: 4
    objective: [*tariff]
    equalities: {A: [[1, 1, 1, 1]], b: 6, names: [energy]}
    sets: [{type: box, lower: 0, upper: [0, 4, 4, 4]}]
    contributes: {feeder: identity}
