/** A small process, made up for the tests: sites of 0.2 by 2 microns, and three metals. */
export const TECH = `VERSION 5.8 ;
BUSBITCHARS "[]" ;
UNITS DATABASE MICRONS 2000 ; END UNITS
MANUFACTURINGGRID 0.005 ;
LAYER m1
  TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.3 0.2 ; WIDTH 0.1 ; SPACING 0.3 RANGE 1 9 ; SPACING 0.08 ;
  RESISTANCE RPERSQ 0.5 ; CAPACITANCE CPERSQDIST 0.002 ; EDGECAPACITANCE 0.0001 ;
  DCCURRENTDENSITY AVERAGE WIDTH 5 9 ; TABLEENTRIES 1 2 ;
  PROPERTY LEF58_NOTE "END m1 ; # no comment" ;
END m1
LAYER v1 TYPE CUT ; END v1
LAYER m2
  TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 0.2 ; WIDTH 0.1 ; AREA 0.05 ;
  SPACINGTABLE PARALLELRUNLENGTH 0 1 WIDTH 0 0.09 0.1 WIDTH 1 0.2 0.3 ;
END m2
LAYER m3 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.4 ; OFFSET 0.1 ; WIDTH 0.2 ; SPACING 0.2 ; END m3
VIA v12 DEFAULT LAYER m1 ; RECT -0.05 -0.05 0.05 0.05 ; LAYER v1 ; RECT -0.04 -0.04 0.04 0.04 ; LAYER m2 ; RECT -0.05 -0.05 0.05 0.05 ; END v12
SITE unit
  CLASS CORE ; SIZE 0.2 BY 2 ;
END unit
SITE twice
  CLASS CORE ; SIZE 0.2 BY 4 ;
END twice
END LIBRARY
`;

function pin(name: string, clauses: string, shapes: string) {
  return `  PIN ${name}\n    ${clauses} ;\n    PORT LAYER m1 ; ${shapes} END\n  END ${name}\n`;
}

export function gate(
  name: string,
  width: number,
  height: number,
  inputs: string[],
  bottom = 'GROUND',
  kind = 'CORE',
) {
  const signals = [...inputs, 'Y'].map((signal, at) =>
    pin(
      signal,
      `DIRECTION ${signal === 'Y' ? 'OUTPUT' : 'INPUT'}`,
      `RECT ${(1 + 4 * at) / 20} 0.4 ${(3 + 4 * at) / 20} 1 ;`,
    ),
  );
  const rails = ['GROUND', 'POWER'].map((use) => {
    const y = use === bottom ? 0 : 2;
    return pin(use === 'POWER' ? 'VDD' : 'VSS', `USE ${use}`, `RECT 0 ${y - 0.1} ${width} ${y + 0.1} ;`);
  });
  const body = [...signals, ...rails].join('');
  return `MACRO ${name}\n  CLASS ${kind} ; SIZE ${width} BY ${height} ; SYMMETRY X Y ; SITE unit ;\n${body}END ${name}\n`;
}

/** TALL has ground at its top and bottom, and TALLP power. */
export const CELLS = `${gate('INV', 0.4, 2, ['A'])}${gate('NAND', 0.6, 2, ['A', 'B'])}${gate('BUF', 1, 2, ['A'])}\
${gate('TALL', 0.8, 4, ['A'])}${gate('TALLP', 0.8, 4, ['A'], 'POWER')}${gate('TAP', 0.2, 2, [], 'GROUND', 'CORE WELLTAP')}\
MACRO RAM
  CLASS BLOCK ; SIZE 6 BY 5 ; SYMMETRY Y ;
${pin('D[1]', 'DIRECTION INPUT', 'POLYGON -1 0 1 0 1 1 0 1 0 2 -1 2 ;')}\
${pin('D[0]', 'DIRECTION INPUT', 'RECT MASK 1 ( 4 3 ) ( 3 2 ) ;')}\
  PIN VDD
    USE POWER ;
  END VDD
  OBS LAYER m2 ; RECT ITERATE 0 0 1 1 DO 2 BY 1 STEP 2 0 ; PATH 0 3 2 3 ; VIA 4 0 v12 ; END
  ORIGIN 1 0.5 ;
END RAM
`;

export const LEFS = { 'tech.tlef': TECH, 'cells.lef': CELLS };

/** A DEF of 1000 units to the micron, with rows from (2, 2) microns on, the lowest upright. */
export function defWith(rows: number, sites: number, body: string) {
  const lines = Array.from(
    { length: rows },
    (_, row) =>
      `ROW r${row} unit 2000 ${2000 + 2000 * row} ${row % 2 ? 'FS' : 'N'} DO ${sites} BY 1 STEP 200 0 ;\n`,
  );
  const die = `DIEAREA ( 0 0 ) ( ${4000 + 200 * sites} ${4000 + 2000 * rows} ) ;`;
  return `VERSION 5.8 ;\nDESIGN chip ;\nUNITS DISTANCE MICRONS 1000 ;\n${die}\n${lines.join('')}${body}END DESIGN\n`;
}

export function section(keyword: string, items: string[]) {
  return `${keyword} ${items.length} ;\n${items.map((item) => `- ${item} ;\n`).join('')}END ${keyword}\n`;
}

/** One of everything that the reader models, among things that it does not. */
export const DEF = defWith(
  6,
  100,
  `ROW overlaid twice 2000 2000 N DO 100 BY 1 STEP 200 0 ;
TRACKS X 100 DO 120 STEP 200 MASK 1 LAYER m1 m2 ;
HISTORY made by "hand ;
VIAS 1 ;
- big + RECT m1 ( -9 -9 ) ( 9 9 ) ;
END VIAS
${section('REGIONS', ['pen ( 2000 2000 ) ( 6000 6000 ) ( 4000 2000 ) ( 8000 4000 ) + TYPE FENCE'])}\
COMPONENTS 99999999999 ;
- u1/a INV + SOURCE DIST + PLACED ( 2000 2000 ) N + PROPERTY note "a ; + FIXED" ; # stays
- u1/b\\[0\\] NAND + UNPLACED + WEIGHT 3 ;
- c TALL ;
- tap TAP + PLACED ( 9000 2000 ) N ;
- ram RAM + FIXED ( 15000 7000 ) FN + HALO 100 200 300 400 ;
END COMPONENTS
${section('PINS', [
  'in[0] + NET n1 + DIRECTION INPUT + LAYER m2 ( -50 0 ) ( 50 400 ) + FIXED ( 5000 16000 ) S',
  'out + NET n2 + LAYER m1 ( 0 0 ) ( 9 9 ) + DIRECTION OUTPUT',
  'VDD + NET VDD + SPECIAL + USE POWER',
])}${section('BLOCKAGES', [
    'PLACEMENT RECT ( 10000 2000 ) ( 11000 4000 )',
    'PLACEMENT + PARTIAL 40 RECT ( 2000 10000 ) ( 4000 14000 )',
    'PLACEMENT + SOFT + PUSHDOWN RECT ( 5000 10000 ) ( 6000 14000 )',
    'LAYER m3 + SPACING 5 RECT ( 0 0 ) ( 1000 5000 )',
  ])}${section('SPECIALNETS', ['VDD ( * VDD ) + ROUTED m1 200 ( 0 4000 ) ( 24000 * ) + USE POWER'])}${section(
    'NETS',
    [
      'n1 ( PIN in[0] ) ( u1/a A ) ( ram D[1] ) + ROUTED m2 ( 5000 16000 ) ( * 2500 ) v12',
      'n2 ( u1/a Y ) ( u1/b\\[0\\] B + SYNTHESIZED ) ( ram D\\[0\\] ) + WEIGHT 4',
      'ground ( * VSS ) + USE GROUND',
    ],
  )}${section('GROUPS', ['g u1/* + REGION pen'])}`,
);
