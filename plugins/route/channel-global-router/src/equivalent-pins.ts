import { Fabric } from '@cellwright/channels';
import type { Connection } from '@cellwright/channels';
import { CellwrightError } from '@cellwright/kernel';
import { PinDirection, withMasterPins } from '@cellwright/model';
import type { Library } from '@cellwright/model';

type Equivalents = Readonly<Record<string, readonly (readonly string[])[]>>;

/**
 * Horizontal pin assignment. A pin weighs −1 for each connection to its left and +1 for each to its right.
 * Within a group of equivalent inputs, the nets take the pins from left to right in the order of their weights.
 */
export function assignEquivalentPins(
  fabric: Fabric,
  trees: readonly Connection[],
  equivalents: Equivalents,
): { fabric: Fabric; exchanged: number } {
  const { design, placement } = fabric;
  const { pins, cells } = design;
  const groups = groupsByMaster(design.library, equivalents);
  const weight = new Int32Array(pins.count);
  for (const [a, b] of trees.map(({ pair }) => pair)) {
    weight[a.pin] += Math.sign(b.column - a.column);
    weight[b.pin] += Math.sign(a.column - b.column);
  }
  const column = new Map(fabric.terminals.flat().map((terminal) => [terminal.pin, terminal.column]));

  const masterPin = pins.masterPin.slice();
  for (const cell of fabric.cellsOfRow.flat()) {
    for (const group of groups.get(cells.master[cell]) ?? []) {
      const seats = [...cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])]
        .filter((pin) => group.includes(pins.masterPin[pin]))
        .sort((a, b) => (column.get(a) ?? 0) - (column.get(b) ?? 0));
      const seated = seats.map((pin) => masterPin[pin]);
      seats.sort((a, b) => weight[a] - weight[b]).forEach((pin, at) => (masterPin[pin] = seated[at]));
    }
  }
  const exchanged = masterPin.filter((index, pin) => index !== pins.masterPin[pin]).length;
  if (exchanged === 0) return { fabric, exchanged };
  return {
    fabric: new Fabric({ design: withMasterPins(design, masterPin), placement }, fabric.style, fabric.sides),
    exchanged,
  };
}

function groupsByMaster({ masters }: Library, equivalents: Equivalents): Map<number, number[][]> {
  return new Map(
    Object.entries(equivalents).map(([name, groups]) => {
      const master = masters.findIndex((candidate) => candidate.name === name);
      const indexOf = (pinName: string): number => {
        const index = masters[master]?.pins.findIndex(
          (pin) => pin.name === pinName && pin.direction === PinDirection.Input,
        );
        if (index >= 0) return index;
        throw new CellwrightError({
          code: 'unknown-pin',
          message: `The library has no cell "${name}" with an input "${pinName}".`,
          remedy: 'Correct channel-global-router.equivalentPins.',
        });
      };
      return [master, groups.map((group) => group.map(indexOf))];
    }),
  );
}
