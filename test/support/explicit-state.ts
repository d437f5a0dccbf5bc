// The oracle. It shares no code with the product. States and input vectors are bit masks.

/** Evaluates a graph whose first variables are the system's leaves; returns a reader of literals. */
export function evaluate(
  system,
  state: number,
  inputs: number,
  aig = system.aig,
  others = new Map(),
) {
  const values = new Uint8Array(aig.size);
  const value = (lit) => (values[lit >> 1] ^ (lit & 1)) === 1;
  for (let v = 1; v < aig.size; v++) {
    if (v <= system.inputCount) values[v] = (inputs >> (v - 1)) & 1;
    else if (v <= system.inputCount + system.latchCount)
      values[v] = (state >> (v - 1 - system.inputCount)) & 1;
    else if (aig.left[v] < 0) values[v] = others.get(2 * v) ?? 0;
    else values[v] = Number(value(aig.left[v]) && value(aig.right[v]));
  }
  return value;
}

export const maskOf = (bits): number =>
  Array.from(bits).reduce<number>((mask, bit, i) => mask | (Number(bit) << i), 0);

export interface Step {
  state: number;
  inputs: number;
  next: number;
  /** May a path begin with this step? A reset function may read the inputs. */
  isInitial: boolean;
  value(lit: number): boolean;
}

/** For each state, its steps that meet the constraints. */
export function stepsByState(system): Step[][] {
  return Array.from({ length: 2 ** system.latchCount }, (_, state) =>
    Array.from({ length: 2 ** system.inputCount }, (_, inputs) => {
      const value = evaluate(system, state, inputs);
      const next = maskOf(Array.from(system.next, value));
      const isInitial = system.reset.every((lit, i) => value(lit) === Boolean((state >> i) & 1));
      return { state, inputs, next, isInitial, value };
    }).filter((step) => system.constraints.every(step.value)),
  );
}

/** Breadth-first search: the steps that a path can first take at depth 0, 1, 2 and so on. */
export function stepsByDepth(system): Step[][] {
  const steps = stepsByState(system);
  const seen = new Set<Step>();
  const layers: Step[][] = [];
  let layer = steps.flat().filter((step) => step.isInitial);
  while (layer.length > 0) {
    layers.push(layer);
    layer.forEach((step) => seen.add(step));
    layer = [...new Set(layer.map((step) => step.next))]
      .flatMap((state) => steps[state])
      .filter((step) => !seen.has(step));
  }
  return layers;
}

/** The earliest step at which the property fails, or undefined if it holds. */
export function shortestBug(system, property = 0): number | undefined {
  const depth = stepsByDepth(system).findIndex((layer) =>
    layer.some((step) => step.value(system.bad[property])),
  );
  return depth < 0 ? undefined : depth;
}
