# The default flow with congestion fed back: trial routes pad the cells where wires crowd, and nesterov spreads them.
# The padding stays through legalization and detailed placement. Ends with routes, guides and congestion maps.
extends: default
insert:
  - {
      before: abacus,
      use: maze-router,
      as: trial-1,
      options: &trial { passes: 3, guides: false, onOverflow: ignore },
    }
  - { before: abacus, use: congestion/inflate, as: inflate-1 }
  - { before: abacus, use: nesterov, as: spread-1, options: { start: current } }
  - { before: abacus, use: maze-router, as: trial-2, options: *trial }
  - { before: abacus, use: congestion/inflate, as: inflate-2 }
  - { before: abacus, use: nesterov, as: spread-2, options: { start: current } }
  - { after: reorder, use: congestion/release }
  - { before: report, use: maze-router }
  - { before: report, use: congestion }
