/** Weakest first. */
export const ROLES = ['view', 'edit', 'host'] as const;
export type Role = (typeof ROLES)[number];

export const MAX_NAME_CHARACTERS = 40;

/** A member's id is their role and then this, which is the same for all of one browser's roles. */
export function personOf(member: string): string {
  return member.slice(member.indexOf('-') + 1);
}

export function outranksOrEquals(role: Role, other: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(other);
}

/** Whether the role may edit, run, stop and send input. A lock leaves that to the host. */
export function mayEdit(role: Role, locked: boolean): boolean {
  return outranksOrEquals(role, locked ? 'host' : 'edit');
}
