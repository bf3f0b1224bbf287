{variables: {x: 1}, agents: [{name: a, data: {t: 1}, minimise: square(x - t)}]}
