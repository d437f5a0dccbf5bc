import { createRequire } from 'node:module';
import { quoted } from './text.js';

/** The end of a message about an unknown name: ": did you mean ...?", if a known one is near. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  // Loaded only now: it builds a table, which a run without mistakes need not wait for.
  const { closest, distance } = createRequire(import.meta.url)(
    'fastest-levenshtein',
  ) as typeof import('fastest-levenshtein');
  const nearest = closest(name, known);
  const isNear = distance(name, nearest) <= Math.max(2, name.length / 3);
  return isNear ? `: did you mean ${quoted(nearest)}?` : '';
}
