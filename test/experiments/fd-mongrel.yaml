# Sung and Hur's Table 2: Kraftwerk run to its end, and stopped early for FD-Mongrel. All have the same legalizer.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1-ws02, files: [mcnc-place/primary1/primary1.nf.WS02.aux] }
  - { name: primary2, files: [mcnc-yal/primary2/primary2.yal] }
configs:
  classic: { flow: [{ use: kraftwerk, options: { classic: true } }, abacus] }
  classic-mongrel:
    { flow: [&early { use: kraftwerk, options: { classic: true, overflow: 0.25 } }, fd-mongrel, abacus] }
  classic-ripples-only: { flow: [*early, { use: fd-mongrel, options: { exchanges: 0 } }, abacus] }
  modern: { flow: [kraftwerk, abacus] }
  modern-mongrel: { flow: [kraftwerk, fd-mongrel, abacus] }
seeds: 5
