# Kubota's hierarchical placer alone, with legalization in place of the detailed placement that the paper omits.
flow:
  - net-distance
  - abacus
