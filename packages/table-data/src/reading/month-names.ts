const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];

function namesIn(language: string): string[] {
  const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
  return Array.from({ length: 12 }, (_, month) => format.format(Date.UTC(2000, month)));
}

/** Every start of a month's name, with its number; 0 where two months start so. */
function monthStarts(): Map<string, number> {
  const starts = new Map([
    ['mrz', 3],
    ['mrt', 3],
  ]);
  for (const [at, name] of LANGUAGES.flatMap(namesIn).entries()) {
    for (let length = 3; length <= name.length; length++) {
      const [start, month] = [name.slice(0, length).toLowerCase(), (at % 12) + 1];
      starts.set(start, (starts.get(start) ?? month) === month ? month : 0);
    }
  }
  return starts;
}

let known: Map<string, number> | undefined;

/** The month that a name or its abbreviation stands for, from 1; 0 if none. */
export function monthOf(name = ''): number {
  known ??= monthStarts();
  return known.get(name.toLowerCase()) ?? 0;
}

export function monthName(month: number): string {
  return namesIn('en')[month - 1] ?? '';
}
