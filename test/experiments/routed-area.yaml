# Kozawa's section 6: the five procedures and the default placer, ranked on the area of the routed block.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1, files: [mcnc-yal/primary1/primary1.yal] }
  - { name: struct, files: [mcnc-yal/struct/struct.yal] }
configs:
  default:
    extends: default
    setup: &style [standard-cell]
    finish: &route
      - { use: wirelength, as: before-routing }
      - channel-global-router
      - channel-reroute
      - channel-router
      - area
  trunk-a: { extends: trunk-a, setup: *style, finish: *route }
  trunk-b: { extends: trunk-b, setup: *style, finish: *route }
  trunk-c: { extends: trunk-c, setup: *style, finish: *route }
  trunk-d: { extends: trunk-d, setup: *style, finish: *route }
  trunk-e: { extends: trunk-e, setup: *style, finish: *route }
metric: claim:area.block
seeds: 5
