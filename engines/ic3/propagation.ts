import type { Activity } from './activity.js';
import { sortedCube } from './cube.js';
import type { Frames } from './frames.js';
import type { Induction } from './induction.js';

/** Moves lemmas to later frames. Returns a level whose frame is inductive, if there is one. */
export function propagate(
  frames: Frames,
  induction: Induction,
  activity: Activity,
): number | undefined {
  for (let level = frames.lowestChanged; level < frames.top; level++) {
    const lemmas = frames.lemmasAt(level).toSorted((a, b) => a.cube.length - b.cube.length);
    for (const lemma of lemmas) {
      if (lemma.level !== level) continue;
      const cube = activity.ranked(lemma.cube);
      if (induction.isBlocked(cube, level + 1, false))
        frames.add(sortedCube(induction.core(cube)), level + 1);
    }
    if (frames.lemmasAt(level).length === 0) return level + 1;
  }
  frames.lowestChanged = frames.top;
  return undefined;
}
