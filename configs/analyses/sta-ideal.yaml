# Times a netlist with no wire load. It needs a .lib and an .sdc, and no placement.
setup: []
flow:
  - { use: timing-report, options: { wires: false } }
finish: [report]
