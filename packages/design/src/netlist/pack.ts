import { DesignBuilder } from '../builder.js';
import type { PlacedDesign } from '../builder.js';
import type { Port } from '../design.js';
import { renumberWiring } from '../wiring.js';
import type { NetlistEditor } from './editor.js';

/** Packs what an editor holds into columns, closing the gaps that removals left. */
export function packNetlist(editor: NetlistEditor): PlacedDesign {
  const old = editor.design;
  const builder = new DesignBuilder();
  const cellIndex = new Int32Array(editor.count('cell')).fill(-1);
  const netIndex = new Int32Array(editor.count('net')).fill(-1);
  const cells = [...cellIndex.keys()].filter((cell) => editor.has('cell', cell));
  const nets = [...netIndex.keys()].filter((net) => editor.has('net', net));
  const ports = new Map<number, Port>();
  for (const cell of cells) {
    const record = editor.cell(cell);
    cellIndex[cell] = builder.addCell({ ...record, fixed: false });
    if (record.port) ports.set(cellIndex[cell], record.port);
  }
  for (const net of nets) {
    netIndex[net] = builder.addNet(editor.net(net).name, editor.net(net).weight);
    for (const pin of editor.pinsOfNet(net)) {
      const record = editor.pin(pin);
      builder.addPin({ ...record, cell: cellIndex[record.cell] });
    }
  }

  const byCell = <Value>(map: ReadonlyMap<number, Value>): Map<number, Value> =>
    new Map(
      [...map].filter(([cell]) => cellIndex[cell] >= 0).map(([cell, value]) => [cellIndex[cell], value]),
    );
  const { design, placement } = builder.build({
    ...old,
    halos: byCell(old.halos),
    ...(old.shapes && { shapes: byCell(old.shapes) }),
    ...((old.ports ?? ports.size > 0) && { ports }),
    ...(old.fixedWiring && {
      fixedWiring: renumberWiring(old.fixedWiring, netIndex),
    }),
  });
  design.cells.fixed.set(cells.map((cell) => editor.cell(cell).fixed));
  const use = Uint8Array.from(nets, (net) => editor.net(net).use);
  const rule = Int32Array.from(nets, (net) => editor.net(net).rule);
  const columns = {
    ...((old.nets.use ?? use.some(Boolean)) && { use }),
    ...((old.nets.rule ?? rule.some((index) => index >= 0)) && { rule }),
  };
  return { design: { ...design, nets: { ...design.nets, ...columns } }, placement };
}
