import type { Engine } from './engine.js';

/** Each engine is loaded when it is first needed, which keeps start-up short. */
const ENGINES: Readonly<Record<string, () => Promise<Engine>>> = {
  bmc: async () => (await import('./bmc/bmc.js')).bmc,
  ic3: async () => (await import('./ic3/ic3.js')).ic3,
  car: async () => (await import('./car/car.js')).car,
  'pdr-er': async () => (await import('./pdr-er/pdr-er.js')).pdrEr,
  kind: async () => (await import('./kind/kind.js')).kind,
  itp: async () => (await import('./itp/itp.js')).itp,
  bdd: async () => (await import('./bdd/bdd.js')).bdd,
  sim: async () => (await import('./sim/sim.js')).sim,
  proveprop: async () => (await import('./proveprop/proveprop.js')).proveProp,
  'proveprop-star': async () => (await import('./proveprop/proveprop-star.js')).provePropStar,
  'pc-lor': async () => (await import('./lor/lor.js')).pcLor,
  'lor-ic': async () => (await import('./lor/lor.js')).lorIc,
  'ec-lor': async () => (await import('./ec-lor/ec-lor.js')).ecLor,
};

export const ENGINE_NAMES: readonly string[] = Object.keys(ENGINES);

export function loadEngine(name: string): Promise<Engine> {
  if (!ENGINE_NAMES.includes(name)) throw new Error(`no engine is called ${name}`);
  return ENGINES[name]();
}
