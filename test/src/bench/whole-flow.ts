/** A netlist with its die and core, and what OpenROAD recorded for them, in microns and nanoseconds. */
export interface FlowDesign {
  readonly name: string;
  readonly die: string;
  readonly core: string;
  readonly peer: Readonly<Record<'wire' | 'vias' | 'wns' | 'tns' | 'area', number>>;
}

export const SMALL_FLOW_DESIGNS: readonly FlowDesign[] = [
  {
    name: 'gcd_nangate45',
    die: '0,0,100.13,100.8',
    core: '10.07,11.2,90.25,91',
    peer: { wire: 6521, vias: 2410, wns: -0.044, tns: -0.55, area: 586 },
  },
  {
    name: 'gcd_sky130hd',
    die: '0,0,299.96,300.128',
    core: '9.996,10.08,289.964,290.048',
    peer: { wire: 15_488, vias: 2021, wns: -0.573, tns: -6.77, area: 3959 },
  },
];

export const LARGE_FLOW_DESIGNS: readonly FlowDesign[] = [
  {
    name: 'aes_nangate45',
    die: '0,0,1020,920.8',
    core: '10,12,1010,911.2',
    peer: { wire: 652_361, vias: 145_856, wns: -0.306, tns: -31.8, area: 26_493 },
  },
  {
    name: 'ibex_sky130hd',
    die: '0,0,800,800',
    core: '10,10,790,790',
    peer: { wire: 935_976, vias: 133_632, wns: -0.839, tns: -4.67, area: 155_388 },
  },
];
