import type { StreamRestart } from '@streamfiddle/core/rules';

export function restartNews({ by, reason }: StreamRestart): string {
  const who = by === null || by === '' ? 'Someone' : by;
  return {
    asked: `${who} started the stream and its rules over.`,
    table: `${who} started the stream and its rules over on another table.`,
    changed: `${who} started the stream and its rules over, as its table had changed.`,
    restored: `${who} put back an earlier stream, with its rules and alerts.`,
    lost: 'The server no longer had this stream, so it started over without the events that were sent.',
  }[reason];
}
