import { BEYOND_CHANNELS, routingRules, RULE_OPTIONS } from '@cellwright/channels';
import { definePlugin } from '@cellwright/kernel';
import { LAYOUT_STYLE } from '@cellwright/model';
import type { StandardCellStyle } from '@cellwright/model';

export default definePlugin({
  id: 'standard-cell',
  kind: 'analyzer',
  summary:
    'Chooses the standard-cell style for the routers, and works out its grid and layers from the library.',
  requires: ['rows'],
  provides: [LAYOUT_STYLE],
  unsupported: BEYOND_CHANNELS,
  options: RULE_OPTIONS,
  run({ design, options }) {
    const style: StandardCellStyle = { kind: 'standard-cell', ...routingRules(design, options) };
    return { artifacts: { [LAYOUT_STYLE]: style } };
  },
});
