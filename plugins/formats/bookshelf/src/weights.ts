import type { Nets } from '@cellwright/model';
import { BookshelfScanner, NameTable } from '@cellwright/text';
import type { Emit, Source } from '@cellwright/text';

/** The weight of each net. Most `.wts` files weigh nodes, so an entry counts only if it names a net and no node. */
export function parseWeights(source: Source, nets: Nets, nodeNames: NameTable, emit: Emit): Float64Array {
  const scanner = new BookshelfScanner(source, ['NumNodes', 'NumNets']);
  if (scanner.empty) emit(source.warning(0, 'The file is empty, so every net has the weight 1.'));
  const weights = nets.weight.slice();
  let netNames: NameTable | undefined;
  for (; scanner.hasRecord(); scanner.skipLine()) {
    if (nodeNames.find(scanner) >= 0) continue;
    netNames ??= new NameTable(nets.names);
    const net = netNames.find(scanner);
    if (net < 0) continue;
    scanner.advance();
    weights[net] = scanner.number('the weight of a net', 0);
  }
  return weights;
}
