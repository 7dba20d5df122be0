import { repeat } from '@streamfiddle/db/timers';
import type {
  WorkshopClientMessages,
  WorkshopServerMessages,
} from '@streamfiddle/teaching/workshops';
import type { Server, Socket } from 'socket.io';
import { z } from 'zod';
import { Refusal } from '../http/refusal';
import { refusedReply, replyTo, type Unchecked } from '../http/socket-replies';
import type { WorkshopParts } from './parts';
import { findSeat } from './seats';
import { PRESENCE_RENEWAL_MS } from './views';

const watchSchema = z.object({ code: z.string(), token: z.string() });

type WorkshopSocket = Socket<Unchecked<WorkshopClientMessages>, WorkshopServerMessages>;

/** Resolves with the function that ends the watch. */
async function watch(
  parts: WorkshopParts,
  socket: WorkshopSocket,
  { code: typed, token }: z.infer<typeof watchSchema>,
): Promise<() => void> {
  const { learners, news, logger } = parts;
  const { workshop, learner } = await findSeat(parts, typed, token);
  const { code } = workshop;
  const report = (err: unknown): void => logger.warn({ err }, 'presence not recorded');

  const stopListening = await news.listen(code, (audience) => {
    const concerned = !learner || audience === 'everyone' || audience.includes(learner.id);
    if (concerned) socket.emit('workshop:changed');
  });

  let arrived = false;
  const renewal = repeat(
    PRESENCE_RENEWAL_MS,
    async () => {
      // Presence runs out without any news when a learner's server dies, so the board is renewed.
      if (!learner) return void socket.emit('workshop:changed');
      await learners.update(learner.id, { seenAt: new Date() });
      if (!arrived) news.tell(code, []);
      arrived = true;
    },
    report,
  );

  return () => {
    stopListening();
    renewal.stop();
    if (!learner) return;
    // If this fails, as it does while the server closes, presence runs out by itself.
    learners.update(learner.id, { seenAt: null }).then(
      () => news.tell(code, []),
      () => undefined,
    );
  };
}

function serveWatcher(parts: WorkshopParts, socket: WorkshopSocket): void {
  let unwatch: (() => void) | undefined;
  let turn = 0;

  function end(): void {
    turn++;
    unwatch?.();
    unwatch = undefined;
  }

  socket.on('workshop:watch', (request, callback) => {
    const reply = replyTo(callback);
    const parsed = watchSchema.safeParse(request);
    if (!parsed.success) {
      reply({ ok: false, error: 'Send {code, token}.', code: 'BAD_REQUEST' });
      return;
    }

    end();
    const mine = turn;
    watch(parts, socket, parsed.data).then(
      (stop) => {
        if (mine === turn) unwatch = stop;
        else stop();
        reply({ ok: true });
      },
      (err: unknown) => {
        if (err instanceof Refusal) {
          reply(refusedReply(err));
        } else {
          // The client reconnects, and watches again.
          parts.logger.warn({ err }, 'workshop not watched');
          socket.conn.close();
        }
      },
    );
  });
  socket.on('workshop:unwatch', end);
  socket.on('disconnect', end);
}

export function addWorkshopSockets(io: Server, parts: WorkshopParts): void {
  io.on('connection', (socket: WorkshopSocket) => serveWatcher(parts, socket));
}
