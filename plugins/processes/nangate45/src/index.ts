import { fileURLToPath } from 'node:url';

/** The path of the settings, for programs that list their inputs themselves. */
export const PROCESS_FILE: string = fileURLToPath(new URL('../process.yaml', import.meta.url));
