# The default flow with congestion fed back: trial routes pad the cells where wires crowd, and nesterov spreads them.
# The padding stays through legalization and detailed placement. Ends with routes, guides and congestion maps.
extends: default
insert:
  - before: abacus
    times: 2
    repeat:
      - { use: maze-router, as: 'trial-{n}', options: { passes: 3, guides: false, onOverflow: ignore } }
      - { use: congestion/inflate, as: 'inflate-{n}' }
      - { use: nesterov, as: 'spread-{n}', options: { start: current } }
  - { after: reorder, use: congestion/release }
  - { before: report, use: maze-router }
  - { before: report, use: congestion }
