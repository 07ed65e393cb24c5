import { readFileSync } from 'node:fs';
import type { Kernel } from './job-slot.js';

/** A file of the built package, whether this code runs from there or from its source. */
export function builtFile(name: string): URL {
  return new URL(`../dist/${name}`, import.meta.url);
}

let compiled: WebAssembly.Module | undefined;

export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(readFileSync(builtFile('kernels.wasm')));
  return compiled;
}

/** The module's functions by name, in an order that is the same on every thread. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Map<string, Kernel> {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return new Map(
    Object.entries(exports).filter((entry): entry is [string, Kernel] => entry[1] instanceof Function),
  );
}
