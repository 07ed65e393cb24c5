# Ueda's Table 3: four ways to lower the force-balance cost after min-cut, with the same number of trials.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1-ws02, files: [mcnc-place/primary1/primary1.nf.WS02.aux] }
configs:
  interchange:
    flow:
      [
        min-cut,
        {
          use: annealing,
          options:
            { objective: force, start: current, effort: 1000, fill: even, acceptance: 0, moves: swaps },
        },
        abacus,
      ]
  lookahead: { extends: paper-ueda, options: { lookahead: { effort: 1000 } } }
  annealing:
    flow:
      [
        min-cut,
        { use: annealing, options: { objective: force, start: current, effort: 1000, fill: even } },
        abacus,
      ]
  evolution:
    flow: [min-cut, { use: simulated-evolution, options: { objective: force, effort: 1000 } }, abacus]
metric: claim:cost
seeds: 5
