export { decode, difference, encode, NotPlainError, patched } from '@cellwright/design/plain';
export type { Patch } from '@cellwright/design/plain';
