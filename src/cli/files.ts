import { isRegularFile } from '../io/read.js';
import { checkOutputs, isStandardOutput, removeOutput } from '../io/write.js';
import { checkStandardInput } from './design.js';

/**
 * Before any work, refuses files that clash or cannot be written, and removes the outputs of an
 * earlier run. `printsMore` says that standard output is needed for something else, such as JSON.
 * Returns whether it is free for text.
 */
export function claimFiles(
  inputs: readonly string[],
  wanted: readonly (string | undefined)[],
  printsMore: boolean,
): boolean {
  const outputs = wanted.filter((path) => path !== undefined);
  checkStandardInput(inputs);
  // An input that is missing suggests swapped names, and then the "output" is the user's design.
  inputs.forEach(isRegularFile);
  checkOutputs(printsMore ? [...outputs, '-'] : outputs, inputs);
  outputs.forEach(removeOutput);
  return !printsMore && !outputs.some(isStandardOutput);
}
