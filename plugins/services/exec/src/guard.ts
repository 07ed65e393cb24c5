// The entry of a process that cleans up after a program, even if Cellwright itself is killed. Its arguments: the
// program's process id, and its scratch folder. It acts when its input ends, unless it is killed first.
import { rmSync } from 'node:fs';
import { killTree } from './kill.js';

const [pid, scratch] = process.argv.slice(2);
process.stdin.resume().on('close', () => {
  killTree(Number(pid), 'SIGKILL');
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
});
