import { NetlistEditor } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from './editor.js';

testPlugin(plugin);

test('removes a net that has one pin', async () => {
  const { design, placement } = sampleDesign({ start: 'legal' });
  const editor = new NetlistEditor(design, placement);
  editor.addPin(editor.addNet('stub'), { cell: 0 });
  const outcome = await runPlugin(plugin, editor.commit());
  expect(outcome.design.nets.names).not.toContain('stub');
});
