import { cpus, hostname, totalmem } from 'node:os';

export const processorModel = (): string => cpus()[0]?.model.trim() ?? 'unknown processor';

let description: string | undefined;

export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const system = `${process.platform} ${process.arch}, Node ${process.versions.node}`;
  return (description ??= `${hostname()}: ${processorModel()}, ${cpus().length} cores, ${memory}, ${system}`);
}
