import { join } from 'node:path';
import { TIMING_CONSTRAINTS } from '@cellwright/model';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readWith, saved } from '../../../../test/support/readers.js';
import { LIB, netlist, TIMING_READERS } from '../../../../test/support/timing.js';
import { matchesGlob } from '../src/glob.js';
import sdc from '../src/index.js';
import { NameIndex } from '../src/name-index.js';
import { compileRegular } from '../src/regular.js';

const READERS = [...TIMING_READERS.slice(1, 3), sdc];
const INPUTS = {
  'cells.lib': LIB,
  'top.v': netlist('ck ck2 a', 'y', ['DFF r1 q a ck', 'INV g n q', 'DFF r2 y n ck2']),
};
const CLOCK = 'create_clock -name c -period 4 ck\n';

/** Only top.sdc is an input; the other files lie beside it. */
async function read(text: string, others = {}, options = {}) {
  const paths = saved({ ...INPUTS, 'top.sdc': text, ...others });
  const input = await readWith(READERS, paths.slice(0, 3), { sdc: options });
  const caveats = input.history.flatMap((record) => record.caveats ?? []);
  return { ...input, caveats, constraints: input.state.artifacts[TIMING_CONSTRAINTS] };
}

const SCRIPTS = [
  ['set n 0; foreach {a b} {1 2 3 4} { incr n [expr {$a * $b}] }; set n', '14'],
  ['set r {}; foreach pair {{a 1} {b 2}} { lassign $pair k v; lappend r $k$v }; join $r -', 'a1-b2'],
  [
    'for {set i 0} {$i < 9} {incr i} { if {$i == 1} continue elseif {$i > 3} break; append s $i }; set s',
    '023',
  ],
  ['set i 1; while {$i < 100} { set i [expr {$i * 3}] }; set i', '243'],
  ['proc f {n {k 1}} { if {$n <= 1} { return $k }; f [expr {$n - 1}] [expr {$k * $n}] }; f 5', '120'],
  [
    'set g 2; set x 1; proc f args { global g; set x 9; expr {$g * [llength $args]} }; list [f a {b c}] $x',
    '4 1',
  ],
  ['expr {[info exists nothing] && $nothing > 1 ? $nothing : "none"}', 'none'],
  ['set k b; array set t {a 1 b 2}; set t(c) 3; expr {$t($k) + [llength [array names t]]}', '5'],
  ['set s fast; list [expr {$s eq "fast"}] [expr {$s == "slow"}] [expr {$s in {a fast}}]', '1 0 1'],
  ['switch -glob ab { x - a* { format %s_%02d_%.2f p 3 1.5 } default { list no } }', 'p_03_1.50'],
  ['list [string map {a bb} banana] [string range abcde 1 end-1] [string match a*c abc]', 'bbbnbbnbb bcd 1'],
  ['concat [lsort -unique {b a b}] {*}[split x,y ,] [lindex {{1 2} 3} 0 1]', 'a b x y 2'],
  ['set i 1; list d[$i]', 'd[1]'],
  ['foreach i {1 2 3 4 5 6 7 8 9} { get_pins r?/D }; get_name [get_pins -hier CK]', 'r1/CK r2/CK'],
  ['get_full_name [get_pins -of_objects [get_nets n] -filter {direction == in}]', 'r2/D'],
  ['get_full_name [get_cells -filter {is_sequential && name !~ *2 || ref_name == INV}]', 'r1 g'],
  ['list [get_property [get_clocks c] period] {*}[all_registers -clock c]', '4.0 r1'],
];

it('runs branches, loops, procedures and queries', async () => {
  const lines = SCRIPTS.map(([script], at) => `create_clock -period 1 -name "${at} [${script}]"`);
  const { constraints, warnings } = await read(CLOCK + lines.join('\n'));
  expect(warnings).toEqual([]);
  expect(constraints.clocks.slice(1).map(({ name }) => name)).toEqual(
    SCRIPTS.map(([, value], at) => `${at} ${value}`),
  );
});

it('sources files beside it, and through the environment that its option gives', async () => {
  const [far] = saved({ 'far.tcl': 'create_clock -period $p ck\nreturn\nerror late' });
  const text = 'source [file join [file dirname [info script]] near.inc]\nsource $::env(DIR)/far.tcl';
  const { constraints } = await read(text, { 'near.inc': 'set p 3' }, { env: { DIR: join(far, '..') } });
  expect(constraints.clocks).toMatchObject([{ period: 3 }]);
});

it('sources nothing but scripts from outside its folder', async () => {
  const [notes] = saved({ 'notes.txt': 'private words' });
  await expect(read(`source {${notes}}`)).rejects.toMatchObject({ code: 'missing-file', line: 1 });
});

it.each([
  [
    'too-many-steps',
    'set big [string map {x xxxxxxxx} xxxxxxxx]; while 1 { set big $big; string length $big$big$big$big }',
    2,
  ],
  ['nested-too-deep', 'proc f {} { f }; f', 2],
  ['nested-too-deep', 'source top.sdc', 1],
  ['token-too-long', `set a [all_inputs]${'; set a [concat $a $a]'.repeat(60)}`, 2],
  ['bad-number', 'proc f {} {\n  set_load \\\n 1 y\n  set_load x y\n}\nf', 5],
  ['script-error', 'if 1 {\n error stop }', 3],
  ['bad-syntax', 'break', 2],
])('refuses with %s at the right line, case %#', async (code, text, line) => {
  await expect(read(CLOCK + text)).rejects.toMatchObject({ code, line });
});

it('makes a caveat of what is left out, unless that only relaxes the constraints', async () => {
  const text =
    'foreach i {1 2} {\nset_data_check 1\nset_load $i y }\nset_false_path -to nothing\nset_load 1 nothing';
  const { caveats, warnings, constraints } = await read(text);
  expect(caveats).toEqual([
    expect.stringMatching(/^top.sdc:2: .*set_data_check/),
    expect.stringMatching(/^top.sdc:5: No port/),
  ]);
  expect([warnings.length, [...constraints.ports.values()][0].load]).toEqual([4, [2, 2]]);
});

it('lets a later exception take over only the paths that both name', async () => {
  const { constraints, design } = await read(
    'set_max_delay 1 -from {r1 a} -to {r2 y}\nset_max_delay 2 -from r1 -to y',
  );
  const names = ({ terminals }) => terminals.map(({ cell }) => design.cells.names[cell]).join('+');
  expect(
    constraints.exceptions.map(({ rule, from, to }) => `${rule.delay} ${names(from)} ${names(to)}`),
  ).toEqual(['1 a r2+y', '1 r1 r2', '2 r1 y']);
});

it('drops a clock whose source another takes, with what refers to it', async () => {
  const text = `${CLOCK}create_clock -name v -period 8\nset_input_delay 1 -clock c a\nset_output_delay 1 -clock v y\ncreate_clock -name d -period 2 ck`;
  const { constraints, caveats } = await read(text);
  expect(constraints.clocks.map(({ name }) => name)).toEqual(['v', 'd']);
  expect([...constraints.ports.values()]).toMatchObject([
    { inputDelays: [] },
    { outputDelays: [{ clock: 0 }, { clock: 0 }] },
  ]);
  expect(caveats).toHaveLength(1);
});

it.each([
  ['-edges {2 4 6}', 8, [2, 6]],
  ['-edges {1 2 3} -edge_shift {0.5 0 0.5}', 4, [0.5, 2]],
  ['-multiply_by 2 -duty_cycle 25', 2, [0, 0.5]],
  ['-divide_by 2 -invert', 8, [4, 8]],
])('generates a clock with %s, even before its master', async (how, period, waveform) => {
  const { constraints } = await read(`create_generated_clock -name g -source r1/CK ${how} r1/Y\n${CLOCK}`);
  expect(constraints.clocks[0]).toMatchObject({ period, waveform, derivation: { master: 1 } });
});

const text = (letters: string, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...letters), maxLength, size: 'max' });

it('finds through its index every name that a pattern matches, among few others', () => {
  const names = fc.sample(text('abC/', 9), { seed: 1, numRuns: 300 });
  const index = new NameIndex(names);
  const complete = (pattern: string) => {
    const found = new Set(index.candidates(pattern));
    return names.every(
      (name, at) => found.has(at) || !(matchesGlob(pattern, name) || matchesGlob(`*/${pattern}`, name)),
    );
  };
  fc.assert(fc.property(text('abC/*?', 7), complete), { seed: 1, numRuns: 300 });

  const many = new NameIndex(Array.from({ length: 5000 }, (_, at) => `core/r${at}`));
  const sizes = Array.from({ length: 20 }, (_, at) => [...many.candidates(`*r${1000 + at}`)].length);
  expect(Math.max(...sizes.slice(10))).toBeLessThan(50);
});

it('matches regular expressions as JavaScript does', () => {
  const piece = fc.tuple(
    fc.constantFrom('a', 'b', '.', '[^a]', '(a|bb)', '(a*b?)'),
    fc.constantFrom('', '*', '+', '?', '{2}', '{1,2}'),
  );
  const pattern = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.flat().join(''));
  const agrees = (written: string, name: string) =>
    compileRegular(written, { items() {} })(name) === new RegExp(`^${written}$`).test(name);
  fc.assert(fc.property(pattern, text('ab', 6), agrees), { seed: 1, numRuns: 1000 });
});
