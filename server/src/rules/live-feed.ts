import type { LiveState } from '@streamfiddle/core/rules';
import { repeat } from '@streamfiddle/db/timers';
import { inTurn } from '../rooms/in-turn';
import type { LiveRoom } from '../rooms/live-room';
import type { LiveFeed, LiveViewer } from '../rooms/room-socket';
import type { Rules } from './rules';

/** The ticker, counts and lags change all the time, so they are sampled rather than announced. */
const SAMPLE_MS = 500;
const UNREADABLE = { error: 'The stream cannot be read just now.' };

interface Audience {
  /** What each viewer was last sent, as JSON. */
  viewers: Map<LiveViewer, string | null>;
  sample: () => Promise<void>;
  stop(): void;
}

/** Reads a room's stream and rules once for all who watch them on this server. */
export function createLiveFeed(
  rules: Pick<Rules, 'stream' | 'list'>,
  onError: (error: unknown, roomId: string) => void,
): LiveFeed {
  const audiences = new Map<LiveRoom, Audience>();

  async function read(roomId: string): Promise<LiveState> {
    try {
      const [stream, listed] = await Promise.all([rules.stream(roomId), rules.list(roomId)]);
      return { stream, rules: listed };
    } catch (error) {
      onError(error, roomId);
      return UNREADABLE;
    }
  }

  function open(room: LiveRoom): Audience {
    const viewers: Audience['viewers'] = new Map();
    const sample = inTurn(async () => {
      if (viewers.size === 0) return;
      const state = await read(room.id);
      const json = JSON.stringify(state);
      for (const [viewer, sent] of viewers) {
        if (sent !== json && viewer(state)) viewers.set(viewer, json);
      }
    });
    const sampling = repeat(SAMPLE_MS, sample, (error) => onError(error, room.id));
    const onChange = (topic: string): void => {
      if (topic === 'rules') void sample();
    };
    room.on('changed', onChange);
    return {
      viewers,
      sample,
      stop() {
        sampling.stop();
        room.off('changed', onChange);
      },
    };
  }

  return {
    watch(room, viewer) {
      const audience = audiences.get(room) ?? open(room);
      audiences.set(room, audience);
      audience.viewers.set(viewer, null);
      return audience.sample();
    },

    unwatch(room, viewer) {
      const audience = audiences.get(room);
      if (!audience?.viewers.delete(viewer) || audience.viewers.size > 0) return;
      audience.stop();
      audiences.delete(room);
    },
  };
}
