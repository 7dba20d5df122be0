import type { Sandbox } from '@streamfiddle/flink-pool';
import type { KafkaCluster } from '@streamfiddle/worker';
import { isAbsolute } from 'node:path';
import { bubblewrapProgram } from '../programs/bubblewrap-program';
import type { Installation, Program } from '../programs/program';
import type { Settings } from '../settings/settings';
import { messageOf, Problem } from '../terminal/problem';

/** A sandbox that has been tried on this machine, or what to tell the operator instead. */
export type SandboxChoice =
  { sandbox: Sandbox; warning?: undefined } | { sandbox?: undefined; warning: string };

/** A toolbox's `provide`, or its `find` where nothing may be installed. */
type Obtain = (program: Program) => Promise<Installation | null>;

async function sandboxOrReason(javaHome: string, obtain: Obtain): Promise<Sandbox | string> {
  if (process.platform !== 'linux') return 'It needs Linux.';
  try {
    const found = await obtain(bubblewrapProgram);
    if (!found) return 'It needs bubblewrap. Let "streamfiddle start" install it.';
    const { sandboxRefusal } = await import('@streamfiddle/flink-pool');
    const refusal = await sandboxRefusal(found, javaHome);
    return refusal === null ? found : `${found.path} cannot start Java here (${refusal}).`;
  } catch (error) {
    const reason = messageOf(error).trim();
    return error instanceof Problem ? reason : `bubblewrap could not be installed (${reason}).`;
  }
}

/** Fails only if the settings require a sandbox and there can be none. */
export async function chooseSandbox(
  wish: Settings['sandbox'],
  javaHome: string,
  obtain: Obtain,
): Promise<SandboxChoice> {
  const outcome =
    wish === 'off' ? 'STREAMFIDDLE_SANDBOX is off.' : await sandboxOrReason(javaHome, obtain);
  if (typeof outcome !== 'string') return { sandbox: outcome };
  if (wish === 'required') {
    throw new Problem(`STREAMFIDDLE_SANDBOX is required, and there is no sandbox. ${outcome}`);
  }
  return {
    warning: `Flink has no sandbox, so a flaw in it could reach your files and network. ${outcome}`,
  };
}

/** The key stores, keytabs and token files that the operator's Kafka settings name. */
export function filesNamedBy(clusters: KafkaCluster[]): string[] {
  return clusters
    .flatMap(({ properties, registry }) => Object.entries({ ...properties, ...registry?.options }))
    .flatMap(([key, value]) => {
      if (/\.(location|file)$/.test(key)) return [value];
      if (key.endsWith('.url')) return /(?<=^file:(\/\/)?)\/(?!\/).*/.exec(value)?.[0] ?? [];
      if (key !== 'sasl.jaas.config') return [];
      return value.match(/(?<=\b(keyTab|ticketCache)\s*=\s*")[^"]+/g) ?? [];
    })
    .filter((path) => isAbsolute(path));
}
