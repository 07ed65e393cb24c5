import { isPlaced } from '@cellwright/model';
import { parsePl, quote, readSource, Source } from '@cellwright/text';
import type { Emit, PlFile } from '@cellwright/text';
import type { DesignFiles } from './aux-file.js';
import type { Nodes } from './nodes.js';

/** The starting placement, and for each node the stronger of its marks in `.nodes` and `.pl`. */
export async function readPositions(
  files: DesignFiles,
  nodes: Nodes,
  emit: Emit,
): Promise<Pick<PlFile, 'placement' | 'marks'>> {
  const source = files.pl === undefined ? new Source(files.aux, '') : await readSource(files.pl);
  const { placement, marks, unknown } = parsePl(source, nodes.names, emit);
  const cutOff = unknown.length > 0 && nodes.farShort && nodes.explainMissing(unknown[0]);
  if (cutOff) throw cutOff;

  let missing = 0;
  for (let node = 0; node < marks.length; node++) {
    marks[node] = Math.max(marks[node], nodes.marks[node]);
    if (isPlaced(placement, node)) continue;
    missing++;
    if (!marks[node]) continue;
    throw nodes.blame(node, (name) => ({
      code: 'unplaced-terminal',
      message: `Fixed node ${quote(name)} has no position in ${files.pl ?? 'a .pl file, as the .aux file names none'}.`,
      remedy: 'Give it a line in the .pl file, and check that the file is not cut off.',
    }));
  }
  if (missing > 0 && files.pl !== undefined) {
    emit(
      source.warning(Infinity, `${missing} of ${marks.length} nodes have no position, and start unplaced.`),
    );
  }
  return { placement, marks };
}
