import type { Rect } from '@cellwright/model';
import { CELL_HEIGHT, DEMO_CELLS, pinsOf, PITCH } from './cells.js';
import type { DemoCell, DemoPin } from './cells.js';

export const METALS = 5;

function rect({ x0, y0, x1, y1 }: Rect): string {
  return `RECT ${[x0, y0, x1, y1].map((value) => value.toFixed(2)).join(' ')} ;`;
}

function metal(level: number): string {
  return `LAYER m${level}
  TYPE ROUTING ;
  DIRECTION ${level % 2 === 1 ? 'HORIZONTAL' : 'VERTICAL'} ;
  PITCH ${PITCH} ;
  WIDTH 0.2 ;
  SPACINGTABLE PARALLELRUNLENGTH 0 WIDTH 0 0.2 WIDTH 1.5 0.4 ;
  AREA 0.1 ;
  THICKNESS 0.4 ;
  RESISTANCE RPERSQ 0.1 ;
  CAPACITANCE CPERSQDIST 0.00003 ;
  EDGECAPACITANCE 0.00004 ;
  ANTENNADIFFSIDEAREARATIO PWL ( ( 0 400 ) ( 0.1 4000 ) ) ;
END m${level}
`;
}

function cut(level: number): string {
  return `LAYER v${level}
  TYPE CUT ;
  WIDTH 0.16 ;
  SPACING 0.2 ;
  ENCLOSURE 0.02 0.05 ;
  RESISTANCE 4 ;
END v${level}
`;
}

function via(level: number): string {
  const pad = (on: number): string => {
    const isLying = on % 2 === 1 && on > 1;
    const x = isLying ? 0.13 : 0.1;
    const y = isLying ? 0.1 : 0.13;
    return `  LAYER m${on} ;\n    ${rect({ x0: -x, y0: -y, x1: x, y1: y })}\n`;
  };
  const hole = `  LAYER v${level} ;\n    ${rect({ x0: -0.08, y0: -0.08, x1: 0.08, y1: 0.08 })}\n`;
  return `VIA via${level} DEFAULT\n${pad(level)}${hole}${pad(level + 1)}END via${level}\n`;
}

export function technologyLef(): string {
  const cuts = Array.from({ length: METALS - 1 }, (_, index) => index + 1);
  return `VERSION 5.8 ;
UNITS
  DATABASE MICRONS 1000 ;
END UNITS
MANUFACTURINGGRID 0.005 ;
SITE unit
  CLASS CORE ;
  SIZE ${PITCH} BY ${CELL_HEIGHT} ;
END unit
${cuts.map((level) => metal(level) + cut(level)).join('')}${metal(METALS)}${cuts.map(via).join('')}END LIBRARY
`;
}

function pin({ name, role, ...box }: DemoPin, cell: DemoCell): string {
  const clauses = {
    input: ['DIRECTION INPUT', cell.name === 'DIODE' ? 'ANTENNADIFFAREA 0.4' : 'ANTENNAGATEAREA 0.25'],
    output: ['DIRECTION OUTPUT', 'ANTENNADIFFAREA 0.4'],
    power: ['DIRECTION INOUT', 'USE POWER'],
    ground: ['DIRECTION INOUT', 'USE GROUND'],
  }[role].map((clause) => `    ${clause} ;\n`);
  return `  PIN ${name}\n${clauses.join('')}    PORT\n      LAYER m1 ;\n        ${rect(box)}\n    END\n  END ${name}\n`;
}

export function cellLef(): string {
  const macros = DEMO_CELLS.map(
    (cell) => `MACRO ${cell.name}
  CLASS ${['CORE', cell.lefClass].join(' ').trim()} ;
  SIZE ${cell.width * PITCH} BY ${CELL_HEIGHT} ;
  SYMMETRY X Y ;
  SITE unit ;
${pinsOf(cell)
  .map((one) => pin(one, cell))
  .join('')}END ${cell.name}
`,
  );
  return `VERSION 5.8 ;\n${macros.join('')}END LIBRARY\n`;
}
