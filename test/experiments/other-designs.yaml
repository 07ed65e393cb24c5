# The papers' stronger placers on a design without pads, and on a small one with gaps between its rows.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: place2-ibm01, files: [ibm-place2/ibm01/ibm01-cu85.aux] }
  - { name: primary1, files: [mcnc-place/primary1/primary1.nf.WS02.aux] }
configs: [default, min-cut, quadrisection, net-distance, kraftwerk, fd-mongrel, mongrel]
seeds: 1
