import type Zlib from 'node:zlib';

/** Loaded on first use, since it adds to every start-up and most files are not packed. */
export const zlib = (): typeof Zlib => process.getBuiltinModule('node:zlib');
