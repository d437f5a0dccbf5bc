// The simulator's inner loops. The host lays out the memory and passes addresses: see machine.ts.
export { copyColumns, fromColumns, scoreColumns, toColumns } from './columns';
export { advance, evaluate, isSetAnywhere, repair } from './gates';
export { drawInputs, mutate } from './stimulus';
