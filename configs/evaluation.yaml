# How `compare` times the layouts of all variants alike. It is used where the input allows its last stage.
flow:
  - { use: extract, when: routes }
  - { use: timing-report, when: timing-constraints, options: { spef: false, paths: 1 } }
setup: []
finish: []
