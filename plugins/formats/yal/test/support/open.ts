import { planFlow, Registry, Session } from '@cellwright/kernel';
import plugin from '../../src/index.js';

export async function open(files: string[], options = {}) {
  const plan = await planFlow({ flow: [], options: { yal: options } }, new Registry().add([plugin]), {
    files,
  });
  return new Session(plan, { threads: 1 }).read();
}
