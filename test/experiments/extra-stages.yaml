# Which further stages shorten the wires of nesterov, abacus and cold-annealing, and at what cost in time.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: ispd04-ibm01, files: [ispd04-fastplace/ibm01/ibm01.aux] }
  - { name: place2-ibm01, files: [ibm-place2/ibm01/ibm01-cu85.aux] }
  - { name: place2-ibm02, files: [ibm-place2/ibm02/ibm02-cu90.aux] }
configs:
  plain: { extends: contest, remove: [reorder] }
  ripple: { extends: contest, remove: [reorder], insert: [{ before: abacus, use: ripple }] }
  fd-mongrel: { extends: contest, remove: [reorder], insert: [{ before: abacus, use: fd-mongrel }] }
  lookahead: { extends: contest, remove: [reorder], insert: [{ before: abacus, use: lookahead }] }
  interleave-first: { extends: contest, remove: [reorder], insert: [{ after: abacus, use: interleave }] }
  interleave-last:
    { extends: contest, remove: [reorder], insert: [{ after: cold-annealing, use: interleave }] }
  global-swap: { extends: contest, remove: [reorder], insert: [{ after: abacus, use: global-swap }] }
  reorder: contest
  more-annealing: { extends: contest, remove: [reorder], options: { cold-annealing: { moves: 600 } } }
seeds: 3
