{version: 2, host: only, hosts: [{name: only}], checkpoints: saved}
