import { outranksOrEquals, type Membership } from '@streamfiddle/core/rooms';
import { api, ApiError, browserId, isRefusal } from '$lib/api/client';
import { keepRoomToken, keptRoomToken } from '$lib/share/room-tokens';

/** Links carry the token in the fragment, which browsers send to no server and in no referrer. */
export function tokenOfLink({ hash, searchParams }: URL): string | null {
  return searchParams.get('token') ?? (hash.replace(/^#(token=)?/, '') || null);
}

/**
 * This browser's own token for the room: the one it has, unless that has ended or the link gives a
 * stronger role. Throws if neither opens the room.
 */
export async function claimMembership(roomId: string, linked: string | null): Promise<string> {
  const kept = keptRoomToken(roomId);
  const tokens = [kept, linked?.replace(/[^\w.-]/g, '')].filter((token) => token != null);
  const path = `/api/rooms/${encodeURIComponent(roomId)}/members`;
  const signs = { browser: browserId()?.padEnd(16, '-'), known: kept ?? undefined };
  const answers = await Promise.allSettled(
    tokens.map((token) => api.post<Membership>(path, signs, { token })),
  );
  const [first] = answers;
  // The server may be out of reach, and the room's text is in this browser.
  if (kept !== null && first?.status === 'rejected' && !isRefusal(first.reason)) return kept;

  const valid = answers.flatMap((answer) => (answer.status === 'fulfilled' ? [answer.value] : []));
  const best = valid.find(({ role }) => valid.every((other) => outranksOrEquals(role, other.role)));
  if (best) {
    keepRoomToken(roomId, best.token);
    return best.token;
  }
  const last = answers.at(-1);
  if (last?.status === 'rejected') throw last.reason;
  throw new ApiError(
    401,
    'TOKEN_REQUIRED',
    'The end of this link is missing. Ask for an invitation.',
  );
}
