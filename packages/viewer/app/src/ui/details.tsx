import type { VNode } from 'preact';
import { masterPinOf, netDegree, netHpwl, ORIENTATION_NAMES, PinDirection } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import { formatValue } from '../../../src/draw/format.js';
import { markShapes } from '../../../src/layout/marks.js';
import { wiresOfNet } from '../scene/net-wires.js';
import type { Scene } from '../scene/scene.js';
import type { Pane } from '../state/pane.js';
import { Coordinate } from './coordinate.js';
import { LongList } from './long-list.js';
import { CommandButtons, counted, Facts, Section } from './parts.js';
import type { Fact } from './parts.js';

const AT_FIRST = 12;
const KINDS = ['Standard cell', 'Macro', 'Port'];

interface Props {
  readonly pane: Pane;
  readonly scene: Scene;
}

/** Of whatever is selected. */
export function Details({ pane, scene }: Props): VNode {
  const { cells, marks, net } = pane.selection.value;
  const count = cells.length + marks.length;
  return (
    <>
      {count > 1 && (
        <Section title="Selection">
          <h3>
            {[cells.length && counted(cells.length, 'cell'), marks.length && counted(marks.length, 'shape')]
              .filter(Boolean)
              .join(', ')}
          </h3>
          <Facts facts={[['Master', sharedMaster(scene.design, cells)]]} />
          <CommandButtons names={['flipX', 'flipY', 'turn', 'swap', 'lock', 'copy', 'remove']} />
        </Section>
      )}
      {count === 1 && cells.length === 1 && <CellDetails pane={pane} scene={scene} cell={cells[0]} />}
      {count === 1 && scene.has(marks[0]) && <MarkDetails pane={pane} scene={scene} index={marks[0]} />}
      {net !== undefined && <NetDetails pane={pane} scene={scene} net={net} />}
    </>
  );
}

function sharedMaster({ cells: { master }, library }: Design, cells: readonly number[]): string | undefined {
  const isShared = cells.every((cell) => master[cell] === master[cells[0]]);
  return isShared ? library.masters[master[cells[0]]]?.name : undefined;
}

function pinName(design: Design, pin: number): string {
  const drives = design.pins.direction[pin] === PinDirection.Output;
  return (
    masterPinOf(design, pin)?.name ??
    (drives ? 'out' : design.pins.direction[pin] === PinDirection.Input ? 'in' : '')
  );
}

function CellDetails({ pane, scene, cell }: Props & { cell: number }): VNode {
  void pane.revision.value;
  const { design, placement } = scene;
  const { cells, nets, pins, units } = design;
  const fixity = cells.fixed[cell] ? 'fixed' : scene.locks.has(cell) ? 'locked' : 'movable';
  const own = [...scene.pinsOf(cell)];
  const coordinate = (axis: 'x' | 'y'): VNode => <Coordinate key={cell} {...{ pane, scene, cell, axis }} />;
  return (
    <Section title="Cell">
      <h3>{cells.names[cell]}</h3>
      <Facts
        facts={[
          ['Kind', `${KINDS[cells.kind[cell]]}, ${fixity}`],
          ['Master', design.library.masters[cells.master[cell]]?.name],
          ['Repair', scene.layout.changes?.find((kind) => kind.cells.includes(cell))?.label],
          [
            'Size',
            [cells.width, cells.height].map((side) => formatValue(side[cell] / units.scale)).join(' × '),
          ],
          ['Orientation', ORIENTATION_NAMES[placement.orientation[cell]]],
          ['Region', design.regions[cells.region[cell]]?.name],
          ['x', coordinate('x')],
          ['y', coordinate('y')],
        ]}
      />
      <CommandButtons names={['flipX', 'flipY', 'turn', 'lock']} />
      <LongList key={cell} label="Nets" items={own} atFirst={AT_FIRST}>
        {(pin) => (
          <button onClick={() => (pane.selection.value = { cells: [], marks: [], net: pins.net[pin] })}>
            <span class="tag">{pinName(design, pin)}</span>
            <span class="name">{nets.names[pins.net[pin]]}</span>
            <span class="muted">{counted(netDegree(design, pins.net[pin]), 'pin')}</span>
          </button>
        )}
      </LongList>
    </Section>
  );
}

function NetDetails({ pane, scene, net }: Props & { net: number }): VNode {
  void pane.revision.value;
  const { design, placement } = scene;
  const { nets, pins, cells, units } = design;
  const degree = netDegree(design, net);
  const { lengths, vias } = wiresOfNet(scene, net);
  const length = [...lengths.values()].reduce((sum, part) => sum + part, 0);
  const listed = Array.from({ length: degree }, (_, at) => nets.pinStart[net] + at);
  return (
    <Section title="Net">
      <h3>{nets.names[net]}</h3>
      <Facts
        facts={[
          ['Pins', degree],
          ['Half perimeter', netHpwl(design, placement, net) / units.scale],
          ['Weight', nets.weight[net] === 1 ? undefined : nets.weight[net]],
          ['Wire length', lengths.size > 0 ? length / units.scale : undefined],
          ...Array.from(lengths, ([layer, part]): Fact => [`… on ${layer}`, part / units.scale]),
          ['Vias', lengths.size + vias > 0 ? vias : undefined],
        ]}
      />
      <LongList key={net} label="Pins" items={listed} atFirst={AT_FIRST}>
        {(pin) => (
          <button onClick={() => pane.find({ cells: [pins.cell[pin]], marks: [] })}>
            <span class="tag">{pinName(design, pin)}</span>
            <span class="name">{cells.names[pins.cell[pin]]}</span>
          </button>
        )}
      </LongList>
    </Section>
  );
}

function MarkDetails({ pane, scene, index }: Props & { index: number }): VNode {
  void pane.revision.value;
  const { design, stack } = scene;
  const mark = scene.marks[index];
  const { x0, y0, x1, y1 } = scene.markBox(index);
  const pair = (values: number[], joint: string): string =>
    values.map((value) => formatValue(value / design.units.scale)).join(joint);
  return (
    <Section title={mark.kind === 'shape' ? mark.shape.kind : mark.kind}>
      <Facts
        facts={[
          ['Layer', [...new Set(markShapes(stack, mark).map(({ layer }) => layer))].join(', ')],
          ['Net', mark.kind === 'shape' ? undefined : (design.nets.names[mark.net] ?? 'none')],
          ['Corner', pair([x0, y0], ', ')],
          ['Size', pair([x1 - x0, y1 - y0], ' × ')],
        ]}
      />
      <CommandButtons names={['copy', 'remove']} />
    </Section>
  );
}
