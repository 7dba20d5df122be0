import type { Channels } from '@streamfiddle/db/redis';
import type { Learner } from '@streamfiddle/db/workshops';
import type { Logger } from 'pino';

/** Whose view has changed, besides the trainer's: everyone's, or that of the learners with these ids. */
export type Audience = 'everyone' | string[];

export interface News {
  /** Never throws: the change is committed, and watchers catch up when Redis is back. */
  tell(code: string, audience: Audience): void;
  /** Resolves with the function that stops listening. */
  listen(code: string, hear: (audience: Audience) => void): Promise<() => void>;
}

export function createNews(channels: Channels, logger: Logger): News {
  const channelOf = (code: string): string => `workshop:${code}`;
  return {
    tell(code, audience) {
      channels.publish(channelOf(code), JSON.stringify(audience)).catch((err: unknown) => {
        logger.warn({ err }, 'workshop change not announced');
      });
    },

    listen: (code, hear) =>
      channels.subscribe(channelOf(code), {
        message: (text) => hear(JSON.parse(text) as Audience),
        resumed: () => hear('everyone'),
      }),
  };
}

export function idsInPads(learners: Learner[], ...pads: string[]): string[] {
  return learners.filter(({ pad }) => pads.includes(pad)).map(({ id }) => id);
}
