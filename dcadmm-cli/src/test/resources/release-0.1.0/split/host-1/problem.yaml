version: 1
variables: ["angle at bus 1", "angle at bus 2", "angle at bus 3", "output of generator 1", "output of generator 2"]
agents:
  - name: area-1
    ranges:
      - A: {file: data/1-A.mtx, storage: sparse}
        lower: [150]
        upper: [150]
        names: ["balance at bus 3"]
  - name: area-2
    objective:
      - type: quadratic
        P: {file: data/2-P.mtx, storage: sparse}
        q: [0, 0, 0, 20, 0]
        r: 0
    ranges:
      - A: {file: data/3-A.mtx, storage: sparse}
        lower: [0, -200, -80]
        upper: [0, 200, 80]
        names: ["balance at bus 1", "flow on branch 1 (1 to 2)", "flow on branch 2 (1 to 3)"]
    sets:
      - type: box
        lower: [0, -.inf, -.inf, 0, -.inf]
        upper: [0, .inf, .inf, 200, .inf]
