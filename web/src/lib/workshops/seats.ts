import { goto } from '$app/navigation';
import { api } from '$lib/api/client';
import { attempt } from '$lib/ui/attempt';
import { readStored, writeStored } from '$lib/ui/storage';

export type SeatRole = 'learner' | 'trainer';

export interface TaughtWorkshop {
  code: string;
  title: string;
  startedAt: number;
}

const TAUGHT_LISTED = 10;

/** Kept apart by role, so that a trainer can try the learners' link in their own browser. */
export function keepToken(role: SeatRole, code: string, token: string): boolean {
  return writeStored(`workshop:${code}:${role}`, token);
}

export function keptToken(role: SeatRole, code: string): string | null {
  return readStored(`workshop:${code}:${role}`);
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
    );
    const started = { code, title: lesson.title, startedAt: Date.now() };
    writeStored('workshops-taught', [started, ...taughtWorkshops()].slice(0, TAUGHT_LISTED));
    // Where the browser keeps nothing, the address has to hold the token.
    if (keepToken('trainer', code, token)) await goto(`/w/${code}/teach`);
    else location.assign(`/w/${code}/teach#${token}`);
  }
  await attempt(start());
}
