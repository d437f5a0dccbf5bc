import { FALSE, not } from '../src/aig/literal.js';
import type { Circuit } from '../src/aiger/circuit.js';
import { NamedBuilder } from './named-builder.js';

/**
 * A token goes round the clients. Its holder gets the grant if it asks, and keeps both for as long
 * as it asks. In the buggy one, the last client lets the token go while it keeps the grant.
 */
export function arbiter(clients: number, isBuggy: boolean): Circuit {
  const builder = new NamedBuilder();
  const { aig } = builder;
  const request = builder.inputWord('request', clients);
  const token = builder.register('token', clients, 1);
  const grant = builder.register('grant', clients);

  const wins = request.map((asks, i) => aig.and(asks, aig.or(token[i], grant[i])));
  const keeps = token.map((has, i) =>
    isBuggy && i === clients - 1 ? FALSE : aig.and(has, request[i]),
  );
  const passes = token.map((has, i) => aig.and(has, not(keeps[i])));
  const holds = keeps.map((kept, i) => aig.or(kept, passes[(i + clients - 1) % clients]));
  builder.update(grant, wins);
  builder.update(token, holds);

  const clashes = grant.map((has, i) => aig.and(has, aig.any(grant.slice(0, i))));
  builder.property('one_grant', aig.any(clashes));
  return builder.circuit(`A round-robin arbiter${isBuggy ? ' that can grant twice' : ''}`);
}
