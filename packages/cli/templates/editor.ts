import { definePlugin } from '@cellwright/kernel';
import { NetlistEditor } from '@cellwright/model';

export default definePlugin({
  id: 'my-plugin',
  kind: 'editor',
  summary: 'Removes the nets that join nothing: those with fewer than two pins.',
  changes: ['netlist'],
  metrics: { removed: { unit: 'nets', better: 'neither' } },
  run({ design, state }) {
    const editor = new NetlistEditor(design, state.placement);
    // Indices stay the same until the commit.
    const idle = [...design.nets.names.keys()].filter((net) => editor.pinsOfNet(net).length < 2);
    for (const net of idle) editor.removeNet(net);
    return { ...editor.commit(), metrics: { removed: idle.length } };
  },
});
