import type { Redis } from 'ioredis';
import { defineOnceScript } from './script';

export interface ChannelListener {
  message(text: string): void;
  /** The connection was down and is subscribed again. Whatever was sent meanwhile is lost. */
  resumed?(): void;
}

/** Redis pub/sub over one connection per process. A message may be lost. */
export interface Channels {
  /** Resolves with the number of processes that heard it. They hear it twice if it is resent. */
  publish(channel: string, text: string): Promise<number>;
  /** For a message that must not be heard twice. */
  publishOnce(channel: string, text: string): Promise<number>;
  /** Resolves once messages will be heard, with the function that ends the subscription. */
  subscribe(channel: string, listener: ChannelListener): Promise<() => void>;
}

interface Subscription {
  readonly listeners: Set<ChannelListener>;
  readonly confirmed: Promise<unknown>;
}

const publishOnce = defineOnceScript<number>(`return redis.call('PUBLISH', ARGV[1], ARGV[2])`);

export function createChannels(
  publisher: Redis,
  subscriber: Redis,
  onError: (error: Error) => void,
): Channels {
  const subscriptions = new Map<string, Subscription>();

  function tell(channel: string, news: (listener: ChannelListener) => void): void {
    for (const listener of subscriptions.get(channel)?.listeners ?? []) {
      try {
        news(listener);
      } catch (error) {
        onError(error as Error);
      }
    }
  }

  subscriber.on('message', (channel: string, text: string) => {
    tell(channel, (listener) => listener.message(text));
  });

  subscriber.on('ready', () => {
    const names = [...subscriptions.keys()];
    if (names.length === 0) return;
    subscriber.subscribe(...names).then(() => {
      for (const channel of names) tell(channel, (listener) => listener.resumed?.());
    }, onError);
  });

  return {
    publish: (channel, text) => publisher.publish(channel, text),
    publishOnce: (channel, text) => publishOnce(publisher, channel, text),

    async subscribe(channel, listener) {
      const subscription = subscriptions.get(channel) ?? {
        listeners: new Set<ChannelListener>(),
        confirmed: subscriber.subscribe(channel),
      };
      subscriptions.set(channel, subscription);
      subscription.listeners.add(listener);

      const unsubscribe = (): void => {
        if (!subscription.listeners.delete(listener) || subscription.listeners.size > 0) return;
        subscriptions.delete(channel);
        // It fails only with the connection, which takes the subscription with it.
        subscriber.unsubscribe(channel).catch(() => undefined);
      };

      try {
        await subscription.confirmed;
      } catch (error) {
        unsubscribe();
        throw error;
      }
      return unsubscribe;
    },
  };
}
