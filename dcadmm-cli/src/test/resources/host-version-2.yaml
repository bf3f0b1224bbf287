version: 2
host: north
hosts:
  - {name: north, address: 127.0.0.1, port: 25521}
  - {name: south}
  - {name: east}
data: north.csv
model: {label: relapse, loss: logistic, intercept: true}
disclosure:
  min-rows: 30
  min-cell: 5
  max-levels: 6
  max-parameters: 0.1
  columns: [age, dose, ward, relapse]
settings: {consensus: masked}
