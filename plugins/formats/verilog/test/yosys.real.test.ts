import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '@cellwright/kernel';
import { literalValue, plainName } from '@cellwright/model';
import lefdef from '@cellwright/plugin-lefdef';
import { runPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { tempFolder } from '../../../../test/support/folders.js';
import { connections } from '../../../../test/support/netlists.js';
import { program } from '../../../../test/support/programs.js';
import { readWith, saved } from '../../../../test/support/readers.js';
import { LEFS } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';
import { write } from '../src/write/index.js';

const MODELS = `(* blackbox *) module INV(input A, output Y); endmodule
(* blackbox *) module NAND(input A, B, output Y); endmodule
(* blackbox *) module RAM(input [0:1] D); endmodule
`;

/** Three levels of modules. Every wire has one driver, and is read only once it has it, so there is no loop. */
function netlist(seed: number) {
  const random = new Random(seed);
  const choose = <T>(items: T[]) => items[random.int(items.length)];
  let serial = 0;
  const wire = () => {
    const name = choose([`w${serial++}`, `w${serial++}`, `\\e${serial++}[0] `, `\\e$${serial++}/x `]);
    const low = random.int(4) - 1;
    const indices = Array.from({ length: random.int(5) }, (_, at) => low + at);
    if (random.int(2)) indices.reverse();
    const range = indices.length > 0 ? `[${indices[0]}:${indices.at(-1)}]` : '';
    return { name, indices, declared: `${choose(['', '', 'signed'])} ${range} ${name}` };
  };
  const modules: { ports: { name: string; isInput: boolean }[]; text: string }[] = [];
  for (let level = 0; level < 3; level++) {
    const inputs = [wire(), wire()];
    const outputs = [wire(), wire()];
    const known = [...inputs];
    const lines: string[] = [];
    const value = (depth = 0): string => {
      const { name, indices } = choose(known);
      const from = random.int(indices.length || 1);
      const kind = random.int(depth < 2 ? 8 : 6);
      if (kind === 0) return `${1 + random.int(4)}'${choose(['', 's'])}d${random.int(2)}`;
      if (kind === 6) return `{${value(depth + 1)}, ${value(depth + 1)}}`;
      if (kind === 7) return `{2{${value(depth + 1)}}}`;
      if (kind > 2 || indices.length === 0) return name;
      return `${name}[${indices[from]}${kind === 1 ? '' : `:${choose(indices.slice(from))}`}]`;
    };
    const fresh: typeof known = [];
    const driven = () => {
      fresh.push(wire());
      lines.push(`wire ${fresh.at(-1)!.declared};`);
      return fresh.at(-1)!.name;
    };
    for (let item = 0; item < 6; item++) {
      const kind = item === 2 && level > 0 ? 3 : random.int(level > 0 ? 4 : 3);
      const name = choose([`u${item}`, `\\u[${item}] `]);
      if (kind === 0) lines.push(`assign ${driven()} = ${value()};`);
      else if (kind === 1) lines.push(`NAND ${name} (.A(${value()}), .B(${value()}), .Y(${driven()}));`);
      else if (kind === 2) lines.push(`RAM ${name} (.D(${value()}));`);
      else {
        const byName = random.int(2);
        const joined = modules[level - 1].ports.map(({ name: port, isInput }) => {
          const text = isInput ? value() : driven();
          return byName ? `.${port}(${text})` : text;
        });
        lines.push(`m${level - 1} ${name} (${joined.join(', ')});`);
      }
      known.push(...fresh.splice(0));
    }
    const ports = [...inputs, ...outputs].map((port, at) => ({ ...port, isInput: at < 2 }));
    const text = [
      `module m${level} (${ports.map(({ name }) => name).join(', ')});`,
      ...ports.map(({ declared, isInput }) => `${isInput ? 'input' : 'output'} ${declared};`),
      ...lines,
      ...outputs.map(({ name }) => `assign ${name} = ${value()};`),
      'endmodule',
    ];
    modules.push({ ports, text: text.join('\n') });
  }
  return modules.map(({ text }) => text).join('\n');
}

const group = (pins: string[], constant?: boolean) => `${constant ?? ''} ${pins.sort().join(' ')}`;

/** The groups of pins in Yosys's JSON, whose bits run from the right. */
function groupsIn(json: string) {
  const { ports, cells } = JSON.parse(json).modules.m2;
  const byBit = new Map<string | number, string[]>();
  const add = (bit: string | number, pin: string) => byBit.set(bit, [...(byBit.get(bit) ?? []), pin]);
  const plain = (name: string) => name.replace(/^\\/, '');
  for (const [name, { bits, offset = 0, upto }] of Object.entries<{
    bits: number[];
    offset?: number;
    upto?: 1;
  }>(ports))
    bits.forEach((bit, at) =>
      add(bit, plain(name) + (bits.length > 1 ? `[${offset + (upto ? bits.length - 1 - at : at)}]` : '')),
    );
  for (const [name, cell] of Object.entries<{ connections: Record<string, number[]> }>(cells))
    for (const [port, bits] of Object.entries(cell.connections))
      bits.forEach((bit, at) =>
        add(bit, `${plain(name).replaceAll('.', '/')}.${port}${port === 'D' ? `[${1 - at}]` : ''}`),
      );
  return [...byBit]
    .map(([bit, pins]) => group(pins, typeof bit === 'string' ? bit === '1' : undefined))
    .sort();
}

test('random hierarchies have the connections that Yosys finds, as they are read and as they are written', async () => {
  const seeds = Array.from({ length: 60 }, (_, seed) => seed + 1);
  const files = { 'run.ys': '' };
  const expected = new Map<string, string[]>();
  for (const seed of seeds) {
    const text = MODELS + netlist(seed);
    const read = await readWith([lefdef, plugin], saved({ ...LEFS, 'd.v': text }));
    const {
      files: [flat],
    } = await runPlugin(write, { ...read, artifacts: read.state.artifacts });
    // Yosys does not tell a bus of one bit from a wire.
    const lone = (pin: string) => {
      const bus = pin.replace(/(?<!\\|\.D)\[-?\d\]$/, '');
      return read.design.cells.names.filter((name) => name.startsWith(`${bus}[`)).length === 1 ? bus : pin;
    };
    const groups = Object.entries(connections(read.design)).map(([name, pins]) =>
      group(pins.split(' ').map(lone).map(plainName), literalValue(name)),
    );
    for (const [name, content] of [
      [`in${seed}`, text],
      [`out${seed}`, MODELS + flat.content],
    ]) {
      files[`${name}.v`] = content;
      files['run.ys'] +=
        `design -reset; read_verilog ${name}.v; hierarchy -top m2; flatten; write_json ${name}.json\n`;
      expected.set(name, groups.sort());
    }
  }
  const folder = tempFolder(files);
  await program(folder, ['yosys', '-qq', 'run.ys']);
  for (const [name, groups] of expected)
    expect(groups, files[`${name}.v`]).toEqual(groupsIn(readFileSync(join(folder, `${name}.json`), 'utf8')));
});
