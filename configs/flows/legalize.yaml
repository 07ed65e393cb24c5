# Legalizes and refines the placement that the input has, and reports how far the cells moved.
flow:
  - displacement/mark
  - abacus
  - global-swap
  - flip
  - cold-annealing
  - { use: close-gaps, when: one-site-gap-rule }
  - displacement
