# From a YAL or LEF netlist to wires on a gate array. Describe the base array in the options of gate-array.
extends: standard-cell
replace: { standard-cell: gate-array }
