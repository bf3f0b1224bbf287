# One of three hospitals; see docs/sites.md. The data is synthetic.
version: 2
host: north
hosts:
  - {name: north, address: 127.0.0.1, port: 25521}
  - {name: south, address: 127.0.0.1, port: 25522}
  - {name: east, address: 127.0.0.1, port: 25523}
data: north.csv
model: {label: relapse, loss: logistic, intercept: true}
settings: {consensus: masked}
