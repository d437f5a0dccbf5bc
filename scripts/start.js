// `npm start -- WORDS` is `latchwork WORDS`. Without words, it checks two of the examples.
import { spawnSync } from 'node:child_process';

const PROGRAM = 'dist/latchwork.js';
/** Each with the exit status of its verdict. */
const EXAMPLES = [
  ['circuits/arbiter-safe.aag', 0],
  ['circuits/fifo-buggy.aag', 10],
];

if (process.argv.length > 2) {
  // npm has moved to the package's root, but the user's paths start where the user is.
  process.chdir(process.env.INIT_CWD ?? '.');
  await import(`../${PROGRAM}`);
} else {
  for (const [file, expected] of EXAMPLES) {
    console.log(`$ latchwork check ${file}`);
    const { status } = spawnSync(process.execPath, [PROGRAM, 'check', file], { stdio: 'inherit' });
    if (status !== expected) process.exitCode = 1;
    console.log();
  }
  console.log('Check your own design with: npm start -- check design.aig');
}
