# The Nangate open cell library on FreePDK45, a process for research that no fab runs. Lengths are in microns.
version: 1
name: nangate45

source: flow/platforms/nangate45 of https://github.com/The-OpenROAD-Project/OpenROAD-flow-scripts
folders: [flow/platforms/nangate45, platforms/nangate45, nangate45]
files:
  - [lef/NangateOpenCellLibrary.tech.lef, Nangate45_tech.lef]
  - [lef/NangateOpenCellLibrary.macro.mod.lef, Nangate45_stdcell.lef]
  - [lib/NangateOpenCellLibrary_typical.lib, nangate45_typ.lib, Nangate45_typ.lib]
  - gds/NangateOpenCellLibrary.gds

site: FreePDK45_38x28_10R_NP_162NW_34O
tracks:
  metal1: { x: { offset: 0.095, pitch: 0.19 }, y: { offset: 0.07, pitch: 0.14 } }
  metal2: { x: { offset: 0.095, pitch: 0.19 }, y: { offset: 0.07, pitch: 0.14 } }
  metal3: { x: { offset: 0.095, pitch: 0.19 }, y: { offset: 0.07, pitch: 0.14 } }
  metal4: { x: { offset: 0.095, pitch: 0.28 }, y: { offset: 0.07, pitch: 0.28 } }
  metal5: { x: { offset: 0.095, pitch: 0.28 }, y: { offset: 0.07, pitch: 0.28 } }
  metal6: { x: { offset: 0.095, pitch: 0.28 }, y: { offset: 0.07, pitch: 0.28 } }
  metal7: { x: { offset: 0.095, pitch: 0.8 }, y: { offset: 0.07, pitch: 0.8 } }
  metal8: { x: { offset: 0.095, pitch: 0.8 }, y: { offset: 0.07, pitch: 0.8 } }
  metal9: { x: { offset: 0.095, pitch: 1.6 }, y: { offset: 0.07, pitch: 1.6 } }
  metal10: { x: { offset: 0.095, pitch: 1.6 }, y: { offset: 0.07, pitch: 1.6 } }
pins: { horizontal: metal5, vertical: metal6 }
# A wire takes two more vias for each layer that it climbs, so the cells spread until most wires fit on the lowest two.
routing: { bottom: metal2, top: metal10, planned: metal3 }

cells:
  tap: TAPCELL_X1
  endCap: TAPCELL_X1
  tieHigh: LOGIC1_X1
  tieLow: LOGIC0_X1
  diode: ANTENNA_X1
  fillers: [FILLCELL_X1, FILLCELL_X2, FILLCELL_X4, FILLCELL_X8, FILLCELL_X16, FILLCELL_X32]
  clockBuffers: [CLKBUF_X1, CLKBUF_X2, CLKBUF_X3, BUF_X4, BUF_X8]
  holdBuffers: [BUF_X1]
  dontUse: [AOI211_X1, OAI211_X1]
tapDistance: 120
macroHalo: 2

# metal1 to metal4 are fitted to OpenRCX's extraction of a routed design, and the capacitance above follows metal4.
wires:
  layers:
    metal1: { resistance: 5.4, capacitance: 0.039, coupling: 0.1 }
    metal2: { resistance: 3.6, capacitance: 0.072, coupling: 0.079 }
    metal3: { resistance: 3.6, capacitance: 0.064, coupling: 0.074 }
    metal4: { resistance: 1.5, capacitance: 0.085, coupling: 0.09 }
    metal5: { resistance: 1.5, capacitance: 0.085, coupling: 0.09 }
    metal6: { resistance: 1.5, capacitance: 0.085, coupling: 0.09 }
    metal7: { resistance: 0.19, capacitance: 0.085, coupling: 0.09 }
    metal8: { resistance: 0.19, capacitance: 0.085, coupling: 0.09 }
    metal9: { resistance: 0.038, capacitance: 0.085, coupling: 0.09 }
    metal10: { resistance: 0.038, capacitance: 0.085, coupling: 0.09 }
  estimate: { resistance: 3.6, capacitance: 0.1 }

power:
  power: VDD
  ground: VSS
  straps:
    - { layer: metal4, width: 0.48, pitch: 56, offset: 2 }
    - { layer: metal7, width: 1.4, pitch: 30, offset: 2 }

gds:
  boundary: [235, 0]
  layers:
    metal1: { drawing: [11, 0] }
    via1: { drawing: [12, 0] }
    metal2: { drawing: [13, 0] }
    via2: { drawing: [14, 0] }
    metal3: { drawing: [15, 0] }
    via3: { drawing: [16, 0] }
    metal4: { drawing: [17, 0] }
    via4: { drawing: [18, 0] }
    metal5: { drawing: [19, 0] }
    via5: { drawing: [20, 0] }
    metal6: { drawing: [21, 0] }
    via6: { drawing: [22, 0] }
    metal7: { drawing: [23, 0] }
    via7: { drawing: [24, 0] }
    metal8: { drawing: [25, 0] }
    via8: { drawing: [26, 0] }
    metal9: { drawing: [27, 0] }
    via9: { drawing: [28, 0] }
    metal10: { drawing: [29, 0] }
