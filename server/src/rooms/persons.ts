import { personOf } from '@streamfiddle/core/rooms';
import type { RoomAccess } from '@streamfiddle/db/rooms';
import { createHmac } from 'node:crypto';
import { spell } from '../http/tokens';
import { identify, removeMember, type Identity } from './access';

// A browser that opens links of several roles is a member in each, and one person in all.

const PERSON_CHARACTERS = 12;
/** Beyond these, the oldest are still removed whole, but without renewing the edit link. */
const PROMOTIONS_KEPT = 500;

export interface BrowserSigns {
  browser?: string | undefined;
  known?: string | undefined;
}

function isLink({ member }: Identity): boolean {
  return personOf(member) === 'link';
}

/** Each removal renews the watch link, so a browser that is invited again comes as a new person. */
function personFor({ links }: RoomAccess, browser: string): string {
  const digest = createHmac('sha256', links.view).update(browser).digest();
  return spell(digest.subarray(0, PERSON_CHARACTERS));
}

/** Who the holder of a link is, if their browser gives a sign. A member stays who they are. */
export function identifyBrowser(
  access: RoomAccess,
  caller: Identity,
  { browser, known }: BrowserSigns,
): Identity & { promoted: boolean } {
  const { role } = caller;
  const earlier = known === undefined ? null : identify(access, known);
  const person =
    earlier && !isLink(earlier) ? personOf(earlier.member) : browser && personFor(access, browser);
  if (!isLink(caller) || !person) return { ...caller, promoted: false };
  const promoted = role === 'edit' && earlier?.role === 'view';
  return { member: `${role}-${person}`, role, promoted };
}

export function notePromotion(access: RoomAccess, { member }: Identity): RoomAccess {
  const promoted = new Set(access.promoted).add(personOf(member));
  return { ...access, promoted: [...promoted].slice(-PROMOTIONS_KEPT) };
}

/** Removes the watcher and the editor that the member's browser may be. A repeat changes nothing. */
export function removePerson(access: RoomAccess, identity: Identity): RoomAccess {
  if (isLink(identity)) return removeMember(access, identity);
  if (access.removed.includes(identity.member)) return access;
  const person = personOf(identity.member);
  const role = access.promoted?.includes(person) ? 'edit' : identity.role;
  const { links } = removeMember(access, { member: identity.member, role });
  const removed = new Set([...access.removed, `view-${person}`, `edit-${person}`]);
  return { ...access, links, removed: [...removed] };
}
