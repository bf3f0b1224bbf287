# Three invented vehicles charge over four hours, behind a feeder of 12 kW.
version: 3
network: ring
data: {tariff: [0.30, 0.20, 0.10, 0.15]}
couplings:
  - {name: feeder, rows: 4, upper: 12, names: ["22:00", "23:00", "00:00", "01:00"]}
agents:
  - &vehicle
    name: van
    data: {need: 16, most: 11}
    private: {charge: 4} # kW in each hour
    minimise: tariff @ charge
    subject_to:
      energy: sum(charge) == need
      power: 0 <= charge <= most
    contributes: {feeder: charge}
  - {<<: *vehicle, name: taxi, data: {need: 10, most: [7, 7, 7, 0]}} # leaves at 01:00
  - {<<: *vehicle, name: car, data: {need: 6, most: [0, 4, 4, 4]}} # arrives at 23:00
