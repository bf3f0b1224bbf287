# docs/cluster.md describes every key.
version: 1
host: host-1

# The same list, in the same order, on every host. Beyond loopback, set up tls below.
hosts:
  - {name: host-1, address: 127.0.0.1, port: 25520}
  - {name: host-2, address: 127.0.0.1, port: 25521}

# The only hosts that this one dials.
outNeighbours: [host-2]

# Every link that starts or ends at an agent of this host, as [from, to].
links:
  - [van, taxi]
  - [taxi, car]
  - [car, van]

# The options of 'dcadmm solve', such as tol or profile. The same on every host.
settings:

# The seconds for which another host may be silent, at the start or later.
timeout: 60
checkpoints: checkpoints

# tls: {keyStore: host-1.p12, trustStore: trusted.p12}
