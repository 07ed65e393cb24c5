# SkyWater's 130 nm process, with the high-density cells. Lengths are in microns.
# A design is built as a block: met5 is left to the chip above it, as Tiny Tapeout demands, unless a macro needs it.
version: 1
name: sky130hd

source: >-
  the sky130A release of open_pdks (which "ciel enable" downloads), or flow/platforms/sky130hd of
  https://github.com/The-OpenROAD-Project/OpenROAD-flow-scripts
folders:
  - sky130A/libs.ref/sky130_fd_sc_hd
  - libs.ref/sky130_fd_sc_hd
  - flow/platforms/sky130hd
  - platforms/sky130hd
  - sky130hd
files:
  - [techlef/sky130_fd_sc_hd__nom.tlef, lef/sky130_fd_sc_hd.tlef, techlef/sky130_fd_sc_hd.tlef, sky130hd.tlef]
  - [lef/sky130_fd_sc_hd_merged.lef, lef/sky130_fd_sc_hd.lef]
  - [lib/sky130_fd_sc_hd__tt_025C_1v80.lib, sky130hd_tt.lib]
  - gds/sky130_fd_sc_hd.gds

site: unithd
margin: [2.76, 2.72]
tracks:
  li1: { x: { offset: 0.23, pitch: 0.46 }, y: { offset: 0.17, pitch: 0.34 } }
  met1: { x: { offset: 0.17, pitch: 0.34 }, y: { offset: 0.17, pitch: 0.34 } }
  met2: { x: { offset: 0.23, pitch: 0.46 }, y: { offset: 0.23, pitch: 0.46 } }
  met3: { x: { offset: 0.34, pitch: 0.68 }, y: { offset: 0.34, pitch: 0.68 } }
  met4: { x: { offset: 0.46, pitch: 0.92 }, y: { offset: 0.46, pitch: 0.92 } }
  met5: { x: { offset: 1.7, pitch: 3.4 }, y: { offset: 1.7, pitch: 3.4 } }
pins: { horizontal: met3, vertical: met2 }
# li1 is the cells' own layer: a wire there would short to the fillers.
routing: { bottom: met1, top: met4 }
rules:
  met1: { minHoleArea: 0.14 }
  met2: { minHoleArea: 0.14 }
  met3: { minHoleArea: 0.2 }
  met4: { minHoleArea: 0.2 }
  met5: { minHoleArea: 0.14 }

cells:
  tap: sky130_fd_sc_hd__tapvpwrvgnd_1
  tieHigh: sky130_fd_sc_hd__conb_1
  tieLow: sky130_fd_sc_hd__conb_1
  diode: sky130_fd_sc_hd__diode_2
  fillers:
    [sky130_fd_sc_hd__fill_1, sky130_fd_sc_hd__fill_2, sky130_fd_sc_hd__fill_4, sky130_fd_sc_hd__fill_8]
  decaps:
    [sky130_fd_sc_hd__decap_3, sky130_fd_sc_hd__decap_4, sky130_fd_sc_hd__decap_6, sky130_fd_sc_hd__decap_8]
  clockBuffers:
    - sky130_fd_sc_hd__clkbuf_2
    - sky130_fd_sc_hd__clkbuf_4
    - sky130_fd_sc_hd__clkbuf_8
    - sky130_fd_sc_hd__clkbuf_16
  holdBuffers: [sky130_fd_sc_hd__dlygate4sd3_1, sky130_fd_sc_hd__dlygate4sd1_1, sky130_fd_sc_hd__buf_1]
  dontUse: ['sky130_fd_sc_hd__probe*', 'sky130_fd_sc_hd__lpflow_*']
# The latch-up rules allow 15.
tapDistance: 14
macroHalo: 10

# li1 to met4 are fitted to OpenRCX's extraction of a routed design, and met5 follows met4.
wires:
  layers:
    li1: { resistance: 72, capacitance: 0.061, coupling: 0.027 }
    mcon: { resistance: 9.3 }
    met1: { resistance: 1.22, capacitance: 0.082, coupling: 0.165 }
    via: { resistance: 4.5 }
    met2: { resistance: 1.22, capacitance: 0.095, coupling: 0.162 }
    via2: { resistance: 3.4 }
    met3: { resistance: 0.17, capacitance: 0.104, coupling: 0.198 }
    via3: { resistance: 0.38 }
    met4: { resistance: 0.17, capacitance: 0.119, coupling: 0.121 }
    via4: { resistance: 0.38 }
    met5: { resistance: 0.018, capacitance: 0.119, coupling: 0.121 }
  estimate: { resistance: 1.2, capacitance: 0.17 }

power:
  power: VPWR
  ground: VGND
  straps:
    - { layer: met4, width: 1.6, pitch: 55.2, cuts: 2 }
  macroStraps:
    - { layer: met5, width: 1.6, pitch: 54.4 }

gds:
  boundary: [235, 4]
  layers:
    li1: { drawing: [67, 20], pin: [67, 16], label: [67, 5] }
    mcon: { drawing: [67, 44] }
    met1: { drawing: [68, 20], pin: [68, 16], label: [68, 5] }
    via: { drawing: [68, 44] }
    met2: { drawing: [69, 20], pin: [69, 16], label: [69, 5] }
    via2: { drawing: [69, 44] }
    met3: { drawing: [70, 20], pin: [70, 16], label: [70, 5] }
    via3: { drawing: [70, 44] }
    met4: { drawing: [71, 20], pin: [71, 16], label: [71, 5] }
    via4: { drawing: [71, 44] }
    met5: { drawing: [72, 20], pin: [72, 16], label: [72, 5] }
