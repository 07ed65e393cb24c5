import { CellwrightError, definePlugin, inject, token, z } from '@cellwright/kernel';
import type { StageContext, StageResult, TimingEngine } from '@cellwright/kernel';
import { boxAround, literalValue, PROCESS, rowHeight, TIMING_LIBRARY } from '@cellwright/model';
import type { Point } from '@cellwright/model';
import { clustersOf, middleOf, REPAIR_STAGE, repairOptions, runRepair, typesNamed } from '@cellwright/repair';
import type { CellType, Workbench } from '@cellwright/repair';

const options = repairOptions.extend({
  high: z
    .string()
    .optional()
    .meta({ description: "The master for a 1. By default the process's, or the smallest." }),
  low: z.string().optional().meta({ description: 'The same for a 0.' }),
  maxFanout: z.int().min(1).default(8).meta({ unit: 'pins', description: 'For one tie cell.' }),
  reach: z
    .number()
    .positive()
    .default(20)
    .meta({ unit: 'row heights', description: 'The most that the loads of one tie cell are apart.' }),
});
type Context = StageContext<z.output<typeof options>>;

class TieCells {
  constructor(@inject(token('timing-engine')) private readonly engine: TimingEngine) {}

  run(context: Context): Promise<StageResult> {
    return runRepair(context, this.engine, { title: 'Tie cells' }, async (bench) => {
      for (const net of bench.all('net')) {
        const value = constantOn(bench, net);
        if (value !== undefined) tie(bench, context, net, value);
      }
    });
  }
}

/** Of a net that stands for a literal, or that a tie cell drives. */
function constantOn(bench: Workbench, net: number): boolean | undefined {
  const { editor, timer } = bench;
  const pins = editor.pinsOfNet(net);
  if (!pins.every((pin) => bench.mayReconnect(pin)) || pins.every((pin) => timer.drives(pin)))
    return undefined;
  if (!pins.some((pin) => timer.drives(pin))) return literalValue(editor.net(net).name);
  const driver = bench.driverOf(net);
  const logic = driver === undefined ? undefined : bench.modelOf(driver)?.function;
  return typeof logic === 'boolean' ? logic : undefined;
}

/** Each group of loads gets a tie cell and a net. A port is a group of its own, since its net bears its name. */
function tie(bench: Workbench, context: Context, net: number, value: boolean): void {
  const { editor, timer } = bench;
  const driver = bench.driverOf(net);
  const maxFanout = Math.min(
    context.options.maxFanout,
    driver === undefined ? Infinity : timer.limits(driver).fanout,
  );
  const reach = context.options.reach * rowHeight(editor.design);
  const strain = (group: readonly Point[]): number => {
    const { x0, y0, x1, y1 } = boxAround(group);
    return Math.max(group.length / maxFanout, Math.min(2, (x1 - x0 + y1 - y0) / reach));
  };
  const loads = bench.sinksOf(net).map((pin) => ({ pin, ...bench.positionOf(pin) }));
  const inner = loads.filter(({ pin }) => !bench.isPort(pin));
  const ports = loads.filter(({ pin }) => bench.isPort(pin)).map((load) => [load]);
  const groups = [...ports, ...(inner.length > 0 ? clustersOf(inner, strain) : [])];
  if (driver !== undefined) {
    const named = groups.findIndex(
      ([{ pin }]) => editor.cell(bench.cellOf(pin)).name === editor.net(net).name,
    );
    groups.splice(Math.max(0, named), 1);
  }
  for (const group of groups) {
    const type = tieType(bench, context, value);
    const port = bench.isPort(group[0].pin) ? editor.cell(bench.cellOf(group[0].pin)).name : undefined;
    const own =
      port === undefined
        ? editor.addNet(editor.freshName('tie_net_'))
        : (editor.findNet(port) ?? editor.addNet(port));
    editor.connect(bench.add(type, middleOf(group), 'tie'), outputFor(type, value) as string, own);
    editor.updateNet(own, { weight: 1 });
    for (const { pin } of group) editor.reconnect(pin, own);
  }
  if (editor.pinsOfNet(net).length === 0) editor.removeNet(net);
}

function outputFor({ pins, inputs }: CellType, value: boolean): string | undefined {
  return inputs.length === 0 ? pins.find((pin) => pin.function === value)?.name : undefined;
}

function tieType({ catalogue }: Workbench, { options: chosen, state }: Context, value: boolean): CellType {
  const level = value ? 'high' : 'low';
  const name = chosen[level] ?? PROCESS.of(state)?.cells?.[value ? 'tieHigh' : 'tieLow'];
  const fits = (type: CellType): boolean => outputFor(type, value) !== undefined;
  if (name !== undefined)
    typesNamed(catalogue, [name], chosen[level] ? `tie-cells.${level}` : 'The process', fits);
  // Libraries mark their tie cells as don't-use to keep synthesis from them, so those count too.
  const known = [...catalogue.usable, ...catalogue.types].filter((type) => type !== undefined);
  const type = known.find((own) => (name === undefined ? fits(own) : own.name === name));
  if (type) return type;
  throw new CellwrightError({
    code: 'no-tie-cell',
    message: `The netlist has a constant ${Number(value)}, and the library has no cell with such an output.`,
    remedy: 'Add the Liberty and LEF files that describe the tie cells.',
  });
}

export default definePlugin({
  ...REPAIR_STAGE,
  id: 'tie-cells',
  summary: 'Drives each constant from tie cells that stand near its loads.',
  requires: ['rows', 'legal-placement', TIMING_LIBRARY],
  options,
  useClass: TieCells,
});
