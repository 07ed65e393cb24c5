# Times a placed design as it stands, and writes its wires as SPEF. It needs a .lib and an .sdc.
setup: []
flow: [timing-report]
finish: [report]
