import {
  ROLES,
  mayEdit,
  outranksOrEquals,
  type Membership,
  type Role,
  type RoomLinks,
} from '@streamfiddle/core/rooms';
import type { RoomAccess } from '@streamfiddle/db/rooms';
import { createHmac } from 'node:crypto';
import { Refusal } from '../http/refusal';
import { hashToken, newId, newToken, spell } from '../http/tokens';

/** Who holds a token. Member ids are shown to the whole room, and begin with the role. */
export interface Identity {
  member: string;
  role: Role;
}

function sameSecret(given: string, expected: string): boolean {
  return hashToken(given) === hashToken(expected);
}

function renewed(secrets: Record<Role, string>, roles: readonly Role[]): Record<Role, string> {
  return { ...secrets, ...Object.fromEntries(roles.map((role) => [role, newToken()])) };
}

/** Members' tokens are signed rather than stored, so joining cannot fill the database. */
function memberToken(access: RoomAccess, { member, role }: Identity): string {
  const signature = createHmac('sha256', access.keys[role]).update(member).digest();
  return `${member}.${spell(signature)}`;
}

export function roleOfMember(member: string): Role | undefined {
  return ROLES.find((role) => member.startsWith(`${role}-`));
}

export function newAccess(): RoomAccess {
  const secrets = (): Record<Role, string> => ({
    view: newToken(),
    edit: newToken(),
    host: newToken(),
  });
  return { links: secrets(), keys: secrets(), removed: [], locked: false };
}

/** All who use a link's token directly, as scripts do, count as one member. */
export function identify(access: RoomAccess, token: string): Identity | null {
  const linked = ROLES.find((role) => sameSecret(token, access.links[role]));
  if (linked) return { member: `${linked}-link`, role: linked };
  const [member = ''] = token.split('.');
  const role = roleOfMember(member);
  if (!role || access.removed.includes(member)) return null;
  return sameSecret(token, memberToken(access, { member, role })) ? { member, role } : null;
}

export function revoked(): Refusal {
  return new Refusal(
    403,
    'INVALID_TOKEN',
    'This link does not open the room. It may have been renewed: ask the host for a new one.',
  );
}

/** Throws the refusal that says why the token does not do. */
export function requireRole(access: RoomAccess, token: string | undefined, needed: Role): Identity {
  if (!token) throw new Refusal(401, 'TOKEN_REQUIRED', "This needs a token from the room's link.");
  const identity = identify(access, token);
  if (!identity) throw revoked();
  if (!outranksOrEquals(identity.role, needed)) {
    const message =
      needed === 'host' ? 'Only the host can do that.' : 'A watch link cannot change the room.';
    throw new Refusal(403, 'FORBIDDEN', message);
  }
  if (needed === 'edit' && !mayEdit(identity.role, access.locked)) {
    throw new Refusal(403, 'ROOM_LOCKED', 'The host has locked the room.');
  }
  return identity;
}

/** Makes the holder of a link a member of their own. A member stays who they are. */
export function admit(access: RoomAccess, { member: known, role }: Identity): Membership {
  const member = known === `${role}-link` ? `${role}-${newId(12)}` : known;
  return { member, role, token: memberToken(access, { member, role }) };
}

export function linksFor({ links }: RoomAccess, role: Role): RoomLinks {
  return {
    ...(outranksOrEquals(role, 'host') && { hostToken: links.host }),
    ...(outranksOrEquals(role, 'edit') && { editToken: links.edit }),
    viewToken: links.view,
  };
}

/** Ends those links, and the membership of everyone who came by them. */
export function renewLinks(access: RoomAccess, roles: readonly Role[]): RoomAccess {
  return {
    ...access,
    links: renewed(access.links, roles),
    keys: renewed(access.keys, roles),
    removed: access.removed.filter((member) => !roles.some((r) => r === roleOfMember(member))),
  };
}

/** With no accounts, a person stays out only if the links they know end too. Other members stay. */
export function removeMember(access: RoomAccess, { member, role }: Identity): RoomAccess {
  const known = ROLES.filter((other) => outranksOrEquals(role, other));
  return {
    ...access,
    links: renewed(access.links, known),
    removed: [...new Set([...access.removed, member])],
  };
}

export function restoreMember(access: RoomAccess, { member }: Identity): RoomAccess {
  return { ...access, removed: access.removed.filter((other) => other !== member) };
}
