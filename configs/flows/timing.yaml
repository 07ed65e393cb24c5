# The default flow, with nets weighted by the slack that their wires cost. It needs a .lib and an .sdc.
flow:
  - nesterov
  - { use: macro-legalizer, when: movable-macros }
  - { use: io-pins, as: rematch-pins, when: unplaced-ports }
  # Each round times the placement, and places again with the weights of all rounds so far.
  - times: 2
    repeat:
      - { use: timing-weights, as: 'weights-{n}' }
      - { use: nesterov, as: 'round-{n}', options: { start: current } }
  - { use: timing-weights, as: weights-3 }
  - abacus
  - { use: global-swap, options: { passes: 1 } }
  - flip
  - { use: timing-weights, as: weights-4 }
  - { use: cold-annealing, options: { mirror: true } }
  - timing-weights/restore
