# Routes the placement that a DEF has, down to every wire and via, and writes routed.def.
# Antennas get jumpers, and those that are left get diodes, whose nets are routed again.
flow:
  - routing-layers
  - pin-access
  - { use: global-router, unless: route-guides }
  - { use: detailed-router, options: { onViolations: fail } }
  - antenna-repair
  - repeat:
      - { use: antenna-repair/diodes, as: 'diodes-{n}' }
      - { use: pin-access, as: 'pin-access-{n}' }
      - { use: global-router, as: 'global-router-{n}' }
      - { use: detailed-router, as: 'detailed-router-{n}', options: { onViolations: fail } }
      - { use: antenna-repair, as: 'antenna-repair-{n}' }
    if: 'routing.antennas > 0'
    times: 3
    until: 'routing.antennas == 0'
  - close-holes
