// No zod here: the page needs these in its first load.

export const CHOICES = {
  /** When a watermark moves: after every event, or between bursts as on a cluster. */
  watermarks: ['every-event', 'periodic'],
  /** What processing time follows: the wall clock, only what it is told, or the latest event. */
  clock: ['real', 'manual', 'event-time'],
  /** A line of Flink's releases, whichever patch of it serves. */
  flink: ['2.3', '1.20'],
} as const;

export type ChoiceName = keyof typeof CHOICES;
export type AllChoices = { [Name in ChoiceName]: (typeof CHOICES)[Name][number] };
export type Watermarks = AllChoices['watermarks'];
export type Clock = AllChoices['clock'];
export type Flink = AllChoices['flink'];

/** How a fiddle runs. A default is never stored, so a new choice changes no short code. */
export type Choices = Partial<AllChoices>;

/** Short codes depend on this order: add only at the end. */
export const CHOICE_NAMES = ['watermarks', 'clock', 'flink'] as const satisfies ChoiceName[];

export const DEFAULT_CHOICES: Readonly<AllChoices> = {
  watermarks: 'every-event',
  clock: 'real',
  flink: '2.3',
};

const WORDS: Record<AllChoices[ChoiceName], string> = {
  'every-event': 'a watermark after every event',
  periodic: 'periodic watermarks',
  real: 'the real clock',
  manual: 'a manual clock',
  'event-time': 'a clock that follows event time',
  '2.3': 'Flink 2.3',
  '1.20': 'Flink 1.20',
};

type Unchecked = Partial<Record<ChoiceName, unknown>>;

/** The default where the value is missing or means nothing. */
export function choiceOf<Name extends ChoiceName>(source: Unchecked, name: Name): AllChoices[Name] {
  const known: readonly unknown[] = CHOICES[name];
  return known.includes(source[name]) ? (source[name] as AllChoices[Name]) : DEFAULT_CHOICES[name];
}

export function differingChoices(a: Unchecked, b: Unchecked): ChoiceName[] {
  return CHOICE_NAMES.filter((name) => choiceOf(a, name) !== choiceOf(b, name));
}

/** Those that differ from their defaults, in one order. */
export function madeChoices(source: Unchecked): Choices {
  return Object.fromEntries(
    differingChoices(source, {}).map((name) => [name, choiceOf(source, name)]),
  );
}

/** Completes "It runs with". */
export function choiceInWords(source: Unchecked, name: ChoiceName): string {
  return WORDS[choiceOf(source, name)];
}

/** Each completes "It runs with". Empty where all are the defaults. */
export function madeChoicesInWords(source: Unchecked): string[] {
  return differingChoices(source, {}).map((name) => choiceInWords(source, name));
}
