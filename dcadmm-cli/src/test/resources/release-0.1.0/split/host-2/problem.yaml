version: 1
variables: ["angle at bus 1", "angle at bus 2", "angle at bus 3", "output of generator 1", "output of generator 2"]
agents:
  - name: area-3
    objective:
      - type: quadratic
        P: {file: data/1-P.mtx, storage: sparse}
        q: [0, 0, 0, 0, 50]
        r: 0
    ranges:
      - A: {file: data/2-A.mtx, storage: sparse}
        lower: [0, -200]
        upper: [0, 200]
        names: ["balance at bus 2", "flow on branch 3 (2 to 3)"]
    sets:
      - type: box
        lower: [-.inf, -.inf, -.inf, -.inf, 0]
        upper: [.inf, .inf, .inf, .inf, 200]
