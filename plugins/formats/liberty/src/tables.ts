import type { LookupTable } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Scaling } from './scaling.js';
import type { Group } from './syntax.js';
import type { Units } from './units.js';

/** What a template's variable means: the axis that it becomes, and its unit. */
const VARIABLES = new Map<string, { axis: 'x' | 'y'; unit: keyof Units }>([
  ['input_net_transition', { axis: 'x', unit: 'time' }],
  ['input_transition_time', { axis: 'x', unit: 'time' }],
  ['total_output_net_capacitance', { axis: 'y', unit: 'capacitance' }],
  ['related_pin_transition', { axis: 'x', unit: 'time' }],
  ['constrained_pin_transition', { axis: 'y', unit: 'time' }],
]);

/** The load on another output. Tables are read at its first point. */
const SIDE_LOAD = 'related_out_total_output_net_capacitance';

/** Turns a library's tables into ours: one order of axes, nanoseconds and picofarads. */
export class Tables {
  private readonly templates: ReadonlyMap<string, Group>;

  constructor(
    private readonly library: Group,
    readonly units: Units,
    readonly scaling: Scaling,
  ) {
    this.templates = new Map(library.all('lu_table_template').map((group) => [group.names[0], group]));
  }

  /** The same, with the cell's own k-factors. */
  forCell(cell: Group): Tables {
    const scaling = this.scaling.forCell(cell);
    return scaling === this.scaling ? this : new Tables(this.library, this.units, scaling);
  }

  /** The table of that kind in a `timing` group, if it has one. `quantity` is its name among the k-factors. */
  read(timing: Group, kind: string, quantity = kind): LookupTable | undefined {
    const [table] = timing.all(kind);
    if (!table) return undefined;
    const template = this.templateOf(table);
    const axes = { x: { points: [0], stride: 0 }, y: { points: [0], stride: 0 } };
    // The last variable varies fastest.
    let size = 1;
    for (const number of [3, 2, 1]) {
      const variable = template?.text(`variable_${number}`);
      if (!template || variable === undefined) continue;
      const points = pointsOf(table, template, `index_${number}`);
      const meaning = VARIABLES.get(variable);
      if (meaning)
        axes[meaning.axis] = {
          points: points.map((point) => point * this.units[meaning.unit]),
          stride: size,
        };
      else if (variable !== SIDE_LOAD) {
        const message = `This table depends on ${quote(variable)}, which is not a slew or a load.`;
        throw table.error('', 'bad-table', message, 'Use a library with plain table (NLDM) delays.');
      }
      size *= points.length;
    }
    const given = table.numbers('values') ?? [];
    if (given.length !== size) {
      const message = `This table has ${given.length} values, and its indices call for ${size}.`;
      throw table.error('values', 'bad-table', message, 'Give one value for each point of the grid.');
    }
    const { x, y } = axes;
    const scale = this.units.time * this.scaling.factor(quantity);
    const values: number[] = [];
    for (let row = 0; row < x.points.length; row++)
      for (let column = 0; column < y.points.length; column++)
        values.push(given[row * x.stride + column * y.stride] * scale);
    return { x: x.points, y: y.points, values };
  }

  private templateOf(table: Group): Group | undefined {
    const [name = 'scalar'] = table.names;
    if (this.templates.has(name) || name === 'scalar') return this.templates.get(name);
    const message = `The template ${quote(name)} is not defined.`;
    throw table.error('', 'bad-table', message, 'Add its lu_table_template, or correct the name.');
  }
}

function pointsOf(table: Group, template: Group, index: string): number[] {
  const owner = table.attributes.has(index) ? table : template;
  const points = owner.numbers(index);
  if (points?.every((point, at) => at === 0 || point > points[at - 1])) return points;
  const message = `${index} is ${points ? 'not in rising order' : 'missing'}.`;
  throw owner.error(index, 'bad-table', message, 'List the points of the axis, each above the last.');
}
