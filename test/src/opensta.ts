import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { readSource } from '@cellwright/text';

export interface StaInput {
  readonly libs: readonly string[];
  readonly verilog: string;
  readonly top: string;
  /** The constraints themselves, not a path. */
  readonly sdc: string;
  readonly spef?: string;
  /** OpenSTA gives nets without parasitics the library's default wire load. That is taken out unless this is set. */
  readonly keepWireLoad?: boolean;
}

export interface StaResult {
  /** By name without backslashes, in the first library's unit of time. */
  readonly endpoints: ReadonlyMap<string, { readonly slack: number; readonly arrival: number }>;
  readonly holds: StaResult['endpoints'];
  readonly wns: number;
  readonly tns: number;
  readonly latestArrival: number;
  /** How many pins are over their limit on slew. */
  readonly slewViolations: number;
  /** Its warnings and errors. */
  readonly complaints: readonly string[];
}

/** The procedure that the constraints of OpenROAD's test designs expect. */
const PORT_DELAYS = `proc set_all_input_output_delays {} {
  set clock [lindex [all_clocks] 0]
  set delay [expr {0.2 * [get_property $clock period]}]
  set_input_delay $delay -clock $clock [all_inputs]
  set_output_delay $delay -clock $clock [all_outputs]
}`;

const REPORT = `foreach side {max min} { foreach path [find_timing_paths -path_delay $side -group_count 1000000 -endpoint_count 1] {
  puts "END $side [get_full_name [[$path vertex] pin]] [sta::time_sta_ui [$path slack]] [sta::time_sta_ui [$path data_arrival_time]]"
} }
report_check_types -max_transition -all_violators`;

/** Times a design with OpenSTA, whose files go in `folder`. */
export async function openSta(input: StaInput, folder: string): Promise<StaResult> {
  const script: string[] = [];
  for (const [index, lib] of input.libs.entries()) {
    const text = (await readSource(lib)).bytes.toString('latin1');
    const copy = join(folder, `opensta-${index}.lib`);
    await writeFile(
      copy,
      input.keepWireLoad ? text : text.replace(/^\s*default_wire_load\s*:.*$/m, ''),
      'latin1',
    );
    script.push(`read_liberty {${copy}}`);
  }
  script.push(`read_verilog {${input.verilog}}`, `link_design ${input.top}`, PORT_DELAYS, input.sdc);
  if (input.spef) script.push(`read_spef {${input.spef}}`);
  const path = join(folder, 'opensta.tcl');
  await writeFile(path, [...script, REPORT, ''].join('\n'));
  const { stdout, stderr } = await promisify(execFile)('sta', ['-no_splash', '-no_init', '-exit', path], {
    maxBuffer: 2 ** 28,
  });

  const endpoints = endpointsIn(stdout, 'max');
  const all = [...endpoints.values()];
  return {
    endpoints,
    holds: endpointsIn(stdout, 'min'),
    wns: all.reduce((least, { slack }) => Math.min(least, slack), Infinity),
    tns: all.reduce((sum, { slack }) => sum + Math.min(0, slack), 0),
    latestArrival: all.reduce((most, { arrival }) => Math.max(most, arrival), 0),
    slewViolations: stdout.match(/\(VIOLATED\)/g)?.length ?? 0,
    complaints: `${stdout}\n${stderr}`.match(/^(Warning|Error).*$/gm) ?? [],
  };
}

function endpointsIn(report: string, side: 'max' | 'min'): StaResult['endpoints'] {
  const endpoints = new Map<string, { slack: number; arrival: number }>();
  for (const [, written, slack, arrival] of report.matchAll(
    new RegExp(`^END ${side} (\\S+) (\\S+) (\\S+)$`, 'gm'),
  )) {
    const name = written.replaceAll('\\', '');
    if (Number(slack) < (endpoints.get(name)?.slack ?? Infinity))
      endpoints.set(name, { slack: Number(slack), arrival: Number(arrival) });
  }
  return endpoints;
}

/** The rows of a run's slacks.csv, in the form of `StaResult.endpoints`. */
export function parseSlacks(csv: string): StaResult['endpoints'] {
  const rows = csv
    .trim()
    .split('\r\n')
    .slice(1)
    .map((line) => line.split(','));
  return new Map(
    rows.map(([name, slack, arrival]) => [name, { slack: Number(slack), arrival: Number(arrival) }]),
  );
}

/** The endpoints that only one side has, or whose slacks differ by more than that time and that share of the arrival. */
export function disagreements(
  ours: StaResult['endpoints'],
  theirs: StaResult['endpoints'],
  time = 0.001,
  share = 0.005,
): string[] {
  return [...new Set([...ours.keys(), ...theirs.keys()])].flatMap((name) => {
    const [a, b] = [ours.get(name), theirs.get(name)];
    const agree = a && b && Math.abs(a.slack - b.slack) <= Math.max(time, share * b.arrival);
    return agree ? [] : `${name}: ${a?.slack} here, ${b?.slack} by OpenSTA`;
  });
}
