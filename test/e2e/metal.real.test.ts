import { join } from 'node:path';
import { check } from 'cellwright';
import { expect, test } from 'vitest';
import { readText, shared, tempFolder } from '../support/folders.js';
import { referee } from '../support/referee.js';

const NANGATE = shared('benchmarks/pdk/nangate45/Nangate45.lef');
const routed = (name: string) => shared('benchmarks/routed', name);

test("OpenROAD's clean layout has no fault, and the referee's totals", async () => {
  const { legal, routing } = await check({ files: [NANGATE, routed('gcd_nangate45.def')] });
  const { wirelength, vias } = referee('routes', routed('gcd_nangate45.def'), '--lef', NANGATE);
  expect(legal).toBe(true);
  expect(routing).toMatchObject({ violations: 0, vias, wirelength: expect.closeTo(wirelength as number, 0) });
});

test("in OpenROAD's faulty layout, the faults are those of its own list", async () => {
  const { violations } = await check({ files: [NANGATE, routed('faulty_gcd_nangate45.def')] });
  const pairs = (kind: string) =>
    new Set(violations.find((one) => one.kind === kind)?.examples.map((text) => text.replace(/ at .*/, '')));
  const listed = [
    ...readText(routed('faulty_gcd_nangate45.violations')).matchAll(
      /type: (.*)\n\s*srcs: (.*)\n.*Layer (\S+)/g,
    ),
  ];
  const theirs = (type: string) =>
    new Set(
      listed.flatMap(([, kind, nets, layer]) =>
        kind === type ? `${nets.replaceAll('net:', '').split(' ').sort().join(' / ')} on ${layer}` : [],
      ),
    );
  expect(violations.map(({ kind }) => kind).sort()).toEqual(['cut-spacing', 'short', 'spacing']);
  expect(pairs('spacing')).toEqual(theirs('Metal Spacing'));
  expect(pairs('short')).toEqual(theirs('Short'));
  expect(pairs('cut-spacing')).toEqual(theirs('Cut Spacing'));
});

const LEF = `VERSION 5.8 ;
UNITS DATABASE MICRONS 1000 ; END UNITS
MANUFACTURINGGRID 0.005 ;
LAYER m1
  TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.2 ; WIDTH 0.1 ; AREA 0.03 ;
  SPACINGTABLE PARALLELRUNLENGTH 0 WIDTH 0 0.1 WIDTH 0.5 0.3 ;
  SPACING 0.2 ENDOFLINE 0.15 WITHIN 0.02 ;
END m1
LAYER v1
  TYPE CUT ; SPACING 0.15 ;
END v1
LAYER m2
  TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 0.2 ; WIDTH 0.1 ; SPACING 0.1 ;
END m2
VIA v12 DEFAULT
  LAYER m1 ; RECT -0.05 -0.05 0.05 0.05 ; LAYER v1 ; RECT -0.05 -0.05 0.05 0.05 ; LAYER m2 ; RECT -0.05 -0.05 0.05 0.05 ;
END v12
MACRO CELL
  CLASS BLOCK ; SIZE 2 BY 2 ;
  PIN A
    PORT LAYER m1 ; RECT 0 0 0.3 0.3 ; END
  END A
  PIN B
    PORT LAYER m1 ; RECT 1 0 1.3 0.3 ; END
  END B
  OBS LAYER m2 ; RECT 0 1 2 2 ; END
END CELL
END LIBRARY
`;

/** Net a joins the A pins of two cells along y = 1.7, and net b joins their B pins along y = 0.5. */
function layout(planted: string, end = 11_000) {
  return `VERSION 5.8 ;
DESIGN chip ;
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( 20000 20000 ) ;
COMPONENTS 2 ;
- u CELL + FIXED ( 1000 1000 ) N ;
- v CELL + FIXED ( 11000 1000 ) N ;
END COMPONENTS
NETS 2 ;
- a ( u A ) ( v A ) + ROUTED m1 ( 1150 1150 ) ( * 1700 ) ( ${end + 150} * ) ( * 1150 ) ${planted} ;
- b ( u B ) ( v B ) + ROUTED m1 ( 2150 1150 ) ( * 500 ) ( 12150 * ) ( * 1150 ) ;
END NETS
END DESIGN
`;
}

test.each([
  [undefined, undefined, layout('')],
  ['open', 'open', layout('', 10_000)],
  ['short', 'short', layout('NEW m1 ( 5000 1700 ) ( * 500 )')],
  ['obstruction', 'on_obstruction', layout('NEW m2 ( 1500 2500 ) ( * 4000 )')],
  ['spacing', 'spacing', layout('NEW m1 ( 5000 690 ) ( 6000 * )')],
  ['wide-spacing', 'wide_spacing', layout('NEW m1 ( 5000 800 ) RECT ( 0 0 1000 600 )')],
  ['line-end', 'end_of_line', layout('NEW m1 ( 5000 1700 ) ( * 750 )')],
  ['cut-spacing', 'cut_spacing', layout('NEW m1 ( 5000 1700 ) v12 NEW m1 ( 5220 1700 ) v12')],
  ['width', 'width', layout('NEW m2 ( 5000 5000 ) RECT ( 0 0 90 900 )')],
  ['area', 'area', layout('NEW m1 ( 5000 5000 ) ( 5100 * )')],
  ['off-grid', 'off_grid', layout('NEW m2 ( 5001 5000 ) ( * 6000 )')],
  ['wire-outside-die', 'outside_die', layout('NEW m2 ( 5000 19000 ) ( * 20000 )')],
])('a planted fault of kind %s is the only one for both judges', async (ours, theirs, def) => {
  const folder = tempFolder({ 'tech.lef': LEF, 'chip.def': def });
  const [lefFile, defFile] = ['tech.lef', 'chip.def'].map((name) => join(folder, name));
  const { violations } = await check({ files: [lefFile, defFile] });
  expect(violations.map(({ kind }) => kind)).toEqual(ours ? [ours] : []);
  expect(Object.keys(referee('routes', defFile, '--lef', lefFile).faults as object)).toEqual(
    theirs ? [theirs] : [],
  );
});
