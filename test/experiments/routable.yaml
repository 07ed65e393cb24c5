# Routed overflow of the default flow against routable, on aes with tight capacities.
# Target: at most half the overflow, for at most 5% more HPWL.
version: 1
root: ../../../shared/benchmarks
designs:
  - name: aes
    files:
      - nangate45-unplaced/aes_cipher_top/aes_cipher_top.def
      - pdk/nangate45/Nangate45.lef
configs:
  default-50:
    {
      extends: default,
      insert: &route [{ before: report, use: maze-router }],
      options: &50 { maze-router: { capacity: 0.5 } },
    }
  routable-50: { extends: routable, options: *50 }
  default-45: { extends: default, insert: *route, options: &45 { maze-router: { capacity: 0.45 } } }
  routable-45: { extends: routable, options: *45 }
  default-40: { extends: default, insert: *route, options: &40 { maze-router: { capacity: 0.4 } } }
  routable-40: { extends: routable, options: *40 }
seeds: 1
