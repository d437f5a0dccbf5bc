// Writes the example circuits again.
import { fileURLToPath } from 'node:url';
import { writeAiger } from '../src/aiger/write.js';
import { EXAMPLES } from './examples.js';

for (const [name, generate] of Object.entries(EXAMPLES)) {
  writeAiger(fileURLToPath(new URL(name, import.meta.url)), generate());
}
