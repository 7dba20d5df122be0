const MAX_DATE_MS = 8.64e15;
const DAY_MS = 86_400_000;
const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d)(:\d\d(?:\.\d{1,9})?)?(Z|[+-]\d\d:\d\d)?$/;

function zoneOffsetMs(epochMs: number, timeZone: string): number {
  if (timeZone === 'UTC') return 0;
  // Flink's fixed zones (GMT+08:00) are spelt as Intl spells offsets, but Intl does not take them.
  const name = /^(GMT|UTC)?[+-]/.test(timeZone)
    ? timeZone
    : new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }).format(epochMs);
  const [, sign, hours = '0', minutes = '0'] = /([+-])(\d\d):(\d\d)/.exec(name) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

/** Shows a moment of Flink's event-time clock as Flink shows a TIMESTAMP(3). */
export function formatEventTime(epochMs: number, timeZone = 'UTC'): string {
  if (Math.abs(epochMs) >= MAX_DATE_MS)
    return epochMs > 0 ? 'the end of time' : 'the start of time';
  const local = new Date(epochMs + zoneOffsetMs(epochMs, timeZone));
  return local.toISOString().replace('T', ' ').replace('Z', '');
}

/** The same, with its offset in the hour that comes twice, so that it reads back as that moment. */
export function formatExactEventTime(epochMs: number, timeZone = 'UTC'): string {
  const text = formatEventTime(epochMs, timeZone);
  if (Math.abs(epochMs) >= MAX_DATE_MS - DAY_MS) return text;
  const offset = zoneOffsetMs(epochMs, timeZone);
  const comesTwice = [epochMs - DAY_MS, epochMs + DAY_MS].some((near) => {
    const other = zoneOffsetMs(near, timeZone);
    return other !== offset && zoneOffsetMs(epochMs + offset - other, timeZone) === other;
  });
  const size = new Date(Math.abs(offset)).toISOString().slice(11, 16);
  return comesTwice ? `${text}${offset < 0 ? '-' : '+'}${size}` : text;
}

/** Reads timestamp text as a moment of the event-time clock; null if it is no timestamp. */
export function parseEventTime(text: string, timeZone = 'UTC'): number | null {
  const [, date, minute, second = ':00', offset] = TIMESTAMP.exec(text.trim()) ?? [];
  if (date === undefined || minute === undefined) return null;
  const parsed = Date.parse(`${date}T${minute}${second}${offset ?? 'Z'}`);
  // Date.parse rolls 30 February over into March.
  if (Number.isNaN(parsed) || !new Date(date).toISOString().startsWith(date)) return null;
  if (offset !== undefined) return parsed;
  return parsed - zoneOffsetMs(parsed - zoneOffsetMs(parsed, timeZone), timeZone);
}
