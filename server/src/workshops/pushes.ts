import type { Fiddle } from '@streamfiddle/core/fiddles';
import { fiddleFingerprint } from '@streamfiddle/core/rooms';
import type { ClassState, StoredWorkshop } from '@streamfiddle/db/workshops';
import { FiddleDocument } from '@streamfiddle/document';
import { createHash } from 'node:crypto';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { notFound, Refusal } from '../http/refusal';
import { pushedKey } from './pages';
import type { WorkshopParts } from './parts';

const MAX_PUSHED = 100;

/**
 * The fiddle becomes a page of its own, so nobody's work is written over. Pushing it again while the
 * class is still on that page changes nothing.
 */
export async function pushFiddle(
  { workshops, news, limits }: WorkshopParts,
  code: string,
  fiddle: Fiddle,
  title: string | undefined,
): Promise<string> {
  assertFiddleFits(fiddle, limits);
  const digest = createHash('sha256')
    .update(JSON.stringify([fiddle, title]))
    .digest('base64url');
  const { page } = await workshops.push(code, fiddle, (state) => {
    const last = state.pushed.length;
    if (state.page === pushedKey(last) && state.pushed.at(-1)?.digest === digest) return state;
    if (last >= MAX_PUSHED) {
      throw new Refusal(409, 'TOO_MANY', `A workshop can have ${MAX_PUSHED} pushed fiddles.`);
    }
    const push = { title: title ?? `From the trainer (${last + 1})`, after: state.page, digest };
    const pushed = [...state.pushed, push];
    return { ...state, pushed, page: pushedKey(last + 1), projector: { show: 'page' } };
  });
  news.tell(code, 'everyone');
  return page;
}

/** The page itself, or if it was taken back, the one that it was pushed from. */
function pageInForce({ pushed }: Pick<ClassState, 'pushed'>, key: string): string {
  const push = pushed.find((_push, index) => pushedKey(index + 1) === key);
  return push?.keptBy ? pageInForce({ pushed }, push.after) : key;
}

/** Undoes a push. A pad that has changed its copy keeps the page. */
export async function takeBack(
  { workshops, work, rooms, news }: WorkshopParts,
  { code, state: known }: StoredWorkshop,
  number: number,
): Promise<void> {
  const fiddle = number <= known.pushed.length && (await workshops.pushedFiddle(code, number));
  if (!fiddle) throw notFound('pushed fiddle');
  const untouched = fiddleFingerprint(FiddleDocument.from(fiddle).read());
  const keptBy: string[] = [];
  for (const { pad, page, roomId } of await work.list(code)) {
    if (page !== pushedKey(number)) continue;
    if (fiddleFingerprint(await rooms.read(roomId)) !== untouched) keptBy.push(pad);
  }
  await workshops.change(code, (state) => {
    const pushed = state.pushed.map((push, index) =>
      index + 1 === number ? { ...push, keptBy } : push,
    );
    return { ...state, pushed, page: pageInForce({ pushed }, state.page) };
  });
  news.tell(code, 'everyone');
}
