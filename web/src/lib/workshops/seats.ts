import { goto } from '$app/navigation';
import { api } from '$lib/api/client';
import { attempt } from '$lib/ui/attempt';
import { readStored, removeStored, writeStored } from '$lib/ui/storage';

export type SeatRole = 'learner' | 'trainer';

export interface TaughtWorkshop {
  code: string;
  title: string;
  startedAt: number;
}

const TAUGHT_LISTED = 10;
const LAST_JOINED = 'workshop-joined';

/** Kept apart by role, so that a trainer can try the learners' link in their own browser. */
export function keepToken(role: SeatRole, code: string, token: string): boolean {
  if (role === 'learner') writeStored(LAST_JOINED, code);
  return writeStored(`workshop:${code}:${role}`, token);
}

export function keptToken(role: SeatRole, code: string): string | null {
  return readStored(`workshop:${code}:${role}`);
}

export function forgetToken(role: SeatRole, code: string): void {
  removeStored(`workshop:${code}:${role}`);
}

/** The learner's token for the workshop that this browser joined last. */
export function lastLearnerToken(): string | null {
  const code = readStored<string>(LAST_JOINED);
  return code === null ? null : keptToken('learner', code);
}

/** A tab that has been in a seat goes back to it unasked. In any other, someone else may have come. */
export function markSeated(learnerId: string | null): void {
  try {
    sessionStorage.setItem('streamfiddle:seated', learnerId ?? '');
  } catch {
    // Where storage is withheld, no token is kept either.
  }
}

export function isSeated(learnerId: string): boolean {
  try {
    return sessionStorage.getItem('streamfiddle:seated') === learnerId;
  } catch {
    return true;
  }
}

export function listAsTaught(code: string, title: string): void {
  const known = taughtWorkshops();
  if (known.some((workshop) => workshop.code === code)) return;
  const started = { code, title, startedAt: Date.now() };
  writeStored('workshops-taught', [started, ...known].slice(0, TAUGHT_LISTED));
}

export function taughtWorkshops(): TaughtWorkshop[] {
  return readStored('workshops-taught') ?? [];
}

export async function startWorkshop(lesson: {
  id: string;
  title: string;
  token?: string;
}): Promise<void> {
  async function start(): Promise<void> {
    const choice = { lesson: lesson.id, lessonToken: lesson.token };
    const { code, token } = await api.post<{ code: string; token: string }>(
      '/api/workshops',
      choice,
      { once: true },
    );
    listAsTaught(code, lesson.title);
    // Where the browser keeps nothing, the address has to hold the token.
    if (keepToken('trainer', code, token)) await goto(`/w/${code}/teach`);
    else location.assign(`/w/${code}/teach#${token}`);
  }
  await attempt(start());
}
