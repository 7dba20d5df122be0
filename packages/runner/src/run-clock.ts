import { choiceOf, type Clock } from '@streamfiddle/core/fiddles';
import type { RunRequest } from '@streamfiddle/core/runs';
import type { LiveTable } from './executor';

/** A rule follows a live stream, so it has the real clock whatever its fiddle says. */
export function clockOf({
  request,
  live,
}: {
  request: RunRequest;
  live?: LiveTable | undefined;
}): Clock {
  return live ? 'real' : choiceOf(request, 'clock');
}
