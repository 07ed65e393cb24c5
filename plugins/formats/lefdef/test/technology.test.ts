import { describe, expect, test } from 'vitest';
import { readWith, saved } from '../../../../test/support/readers.js';
import { defWith, gate, section, TECH } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';

/** The made-up process with more said after it, in units of a thousand to the micron. */
async function libraryWith(lef: string, def = '') {
  const files = { 'a.tlef': TECH, 'b.lef': lef, 'd.def': defWith(1, 9, def) };
  return (await readWith([plugin], saved(files))).design.library;
}

const layerWith = async (statements: string, type = 'ROUTING') =>
  (await libraryWith(`LAYER new TYPE ${type} ; WIDTH 0.1 ; ${statements} END new`)).layers.at(-1)!;

describe('the rules of a layer', () => {
  test.each([
    ['THICKNESS 0.35 ; MINWIDTH 0.09 ;', { thickness: 350, minWidth: 90 }],
    ['MINSTEP 0.05 MAXEDGES 2 ;', { minStep: { length: 50, maxEdges: 2 } }],
    [
      'SPACINGTABLE PARALLELRUNLENGTH 0 0.5 WIDTH 0 0.1 0.1 WIDTH 3 0.1 0.28 ;',
      {
        spacing: 100,
        spacingTable: {
          widths: [0, 3000],
          runLengths: [0, 500],
          spacings: [
            [100, 100],
            [100, 280],
          ],
        },
      },
    ],
    [
      'SPACING 0.6 RANGE 10 999 ; SPACING 0.2 ; SPACING 0.1 SAMENET ;',
      { spacing: 200, spacingTable: { widths: [0, 9999.99], spacings: [[200], [600]] } },
    ],
    [
      'SPACING 0.09 ENDOFLINE 0.08 WITHIN 0.025 PARALLELEDGE 0.1 WITHIN 0.2 TWOEDGES ;',
      {
        lineEnds: [
          {
            spacing: 90,
            width: 80,
            within: 25,
            parallelEdge: { spacing: 100, within: 200, bothSides: true },
          },
        ],
      },
    ],
    [
      'ENCLOSURE BELOW 0 0.01 ; ENCLOSURE 0.03 0.06 ;',
      {
        enclosures: [
          { side: 'below', overhangs: [0, 10] },
          { side: 'both', overhangs: [30, 60] },
        ],
      },
    ],
    [
      'ANTENNAMODEL OXIDE1 ; ANTENNADIFFSIDEAREARATIO PWL ( ( 0 400 ) ( 0.02 2600 ) ) ;',
      {
        antennas: [
          {
            measure: 'side-area',
            cumulative: false,
            limits: [
              [0, 400],
              [20_000, 2600],
            ],
          },
        ],
      },
    ],
    [
      'ANTENNACUMAREARATIO 50 ; ANTENNACUMDIFFAREARATIO 900 ; ANTENNAAREAFACTOR 2 ;',
      {
        antennas: [
          {
            measure: 'area',
            cumulative: true,
            limits: [
              [0, 50],
              [1, 900],
            ],
            factor: 2,
          },
        ],
      },
    ],
    [
      'PROPERTY LEF58_PITCH "PITCH 0.036 FIRSTLASTPITCH 0.045 ;" LEF58_BACKSIDE "BACKSIDE ;" ;',
      { pitch: 36, firstLastPitch: 45, backside: true },
    ],
  ])('%s is kept', async (statements, fields) => {
    const layer = await layerWith(statements);
    expect(layer).toMatchObject(fields);
    expect(layer.unkeptRules).toBeUndefined();
  });

  test.each([
    ['MINIMUMCUT 2 WIDTH 1 ;', 'MINIMUMCUT'],
    ['SPACING 0.2 ADJACENTCUTS 3 WITHIN 0.3 ;', 'SPACING ADJACENTCUTS'],
    ['SPACING 0.2 RANGE 1 2 INFLUENCE 1 ;', 'SPACING RANGE INFLUENCE'],
    ['SPACINGTABLE TWOWIDTHS WIDTH 0 0.1 ;', 'SPACINGTABLE TWOWIDTHS'],
    ['ENCLOSURE 0.1 0.1 WIDTH 2 ;', 'ENCLOSURE WIDTH'],
    ['MINSTEP 0.1 INSIDECORNER ;', 'MINSTEP'],
    ['ANTENNAMODEL OXIDE2 ; ANTENNAAREARATIO 9 ;', 'ANTENNAMODEL OXIDE2'],
    ['PROPERTY LEF58_RECTONLY "RECTONLY ;" ; PROPERTY vendor 1 ; HEIGHT 2 ;', 'LEF58_RECTONLY'],
  ])('%s is named as not kept', async (statements, name) => {
    expect((await layerWith(statements)).unkeptRules).toEqual([name]);
  });

  test('a layer that is named again keeps what the later file does not restate', async () => {
    const { layers } = await libraryWith('LAYER m3 TYPE ROUTING ; ANTENNAAREARATIO 7 ; WIDTH 0.3 ; END m3');
    expect(layers[3]).toMatchObject({
      direction: 'horizontal',
      pitch: 400,
      width: 300,
      antennas: [{ limits: [[0, 7]] }],
    });
  });

  test('a same-net spacing is named only if it asks for more than any other', async () => {
    const { layers } = await libraryWith('SPACING SAMENET m2 m2 0.09 ; SAMENET m3 m3 0.3 ; END SPACING');
    expect([layers[2].unkeptRules, layers[3].unkeptRules]).toEqual([undefined, ['SPACING SAMENET']]);
  });
});

test('pins have the areas of their gates and their diffusion', async () => {
  const cell = gate('G', 1, 2, ['A']).replace(
    'INPUT ;',
    'INPUT ; ANTENNAGATEAREA 0.126 ; ANTENNADIFFAREA 0.4 LAYER m1 ;',
  );
  expect((await libraryWith(cell)).masters[0].pins[0]).toMatchObject({
    gateArea: 126_000,
    diffusionArea: 400_000,
  });
});

const boxes = (via) => via.shapes.map(({ layer, x0, y0, x1, y1 }) => `${layer} ${x0} ${y0} ${x1} ${y1}`);

test('a generated via has the same shapes in LEF and in DEF', async () => {
  const { vias } = await libraryWith(
    `VIA a VIARULE r ; CUTSIZE 0.1 0.1 ; LAYERS m1 v1 m2 ; CUTSPACING 0.2 0.1 ; ENCLOSURE 0.01 0.02 0.03 0.04 ;
       ROWCOL 2 3 ; ORIGIN 1 0 ; OFFSET 0 0 0 0.005 ; PATTERN 1_A_1_4 ; END a`,
    section('VIAS', [
      `b + VIARULE r + CUTSIZE 100 100 + LAYERS m1 v1 m2 + CUTSPACING 200 100 + ENCLOSURE 10 20 30 40
         + ROWCOL 2 3 + ORIGIN 1000 0 + OFFSET 0 0 0 5 + PATTERN 1_A_1_4`,
    ]),
  );
  expect(vias).toMatchObject([
    { name: 'v12', below: 0, cut: 1, above: 2, isDefault: true },
    { name: 'a', isDefault: false },
    { name: 'b', local: true },
  ]);
  const shapes = [
    'm1 640 -170 1360 170',
    'v1 650 -150 750 -50',
    'v1 1250 -150 1350 -50',
    'v1 950 50 1050 150',
    'm2 620 -185 1380 195',
  ];
  expect(vias!.slice(1).map(boxes)).toEqual([shapes, shapes]);
});

test('via rules and non-default rules refer to layers and vias by index', async () => {
  const { viaRules, nonDefaultRules } = await libraryWith(
    `VIARULE r GENERATE DEFAULT LAYER m2 ; ENCLOSURE 0.06 0.03 ; LAYER m1 ; OVERHANG 0.01 ;
       LAYER v1 ; RECT -0.05 -0.05 0.05 0.05 ; SPACING 0.3 BY 0.4 ; END r
     NONDEFAULTRULE wide LAYER m2 WIDTH 0.3 ; SPACING 0.2 ; END m2 USEVIA v12 ; MINCUTS v1 2 ; END wide`,
    section('NONDEFAULTRULES', ['own + HARDSPACING + LAYER m3 WIDTH 400 + VIA v12']),
  );
  expect(viaRules).toEqual([
    {
      ...{ name: 'r', isDefault: true, below: 0, cut: 1, above: 2, cutPitch: [300, 400] },
      ...{ cutBox: { x0: -50, y0: -50, x1: 50, y1: 50 }, overhangsBelow: [10, 10], overhangsAbove: [60, 30] },
    },
  ]);
  expect(nonDefaultRules).toEqual([
    {
      name: 'wide',
      layers: new Map([[2, { width: 300, spacing: 200 }]]),
      vias: [0],
      unkeptRules: ['MINCUTS'],
    },
    { name: 'own', layers: new Map([[3, { width: 400 }]]), vias: [0] },
  ]);
});
