/** How the name of a credential ends. A space stands for `.`, `_`, `-`, a space or nothing. */
const ENDINGS = [
  ...'api access secret private account license keystore encryption auth'
    .split(' ')
    .flatMap((kind) => [`${kind} key id`, `${kind} key`]),
  'credentials json',
  'credential json',
  'credentials',
  'credential',
  'authorization',
  'passphrase',
  'password',
  'passwd',
  'secret',
  'signature',
  'token',
  'user info',
  'cookie',
];
/** So short that many words end nearly like them, so they must begin a word too. */
const SHORT_ENDINGS = ['pass', 'pwd', 'sig'];
const WORD_START = '(?<![a-z])';

function letters(ending: string): string[] {
  return Array.from(ending, (letter) => (letter === ' ' ? '[._ -]?' : letter));
}

function exactly(ending: string): string {
  return letters(ending).join('');
}

/** Matches the ending with any one character missing, changed or added. */
function nearly(ending: string): string {
  const parts = letters(ending);
  const slips = parts.map((part, at) => parts.with(at, `(?:${part}[^]|[^]?)`).join(''));
  return `(?:${slips.join('|')})`;
}

/** The end of a name that is surely a credential's. `fields.password.length` does not end so. */
export const SECRET_NAME = [
  // Azure puts the account after it.
  `(?<=azure.)${nearly('account key')}[\\w.-]{0,100}[^]?[\\w.-]{0,100}(?=['"\`\\s]{1,20}(?:=|/\\*)|=)`,
  'account\\.key\\.[\\w.-]{1,100}',
  ...ENDINGS.map(exactly),
  '(?:shared|subscription|signing|master|app)[._-]?key',
  '(?<!by|com)pass|pwd',
  `${WORD_START}(?:sig|sas|auth)`,
  `(?<=[?&])key|key(?=\\s?=\\s?\\\\?")`,
].join('|');

/** The same with one slip of the hand in it. */
export const MISTYPED_SECRET_NAME = [
  ...ENDINGS.map(nearly),
  ...SHORT_ENDINGS.map((ending) => WORD_START + nearly(ending)),
].join('|');

/** Names that are everyday words too, as in "first pass: count". */
export const EVERYDAY_NAME = /^(?:pass|token|sig|signature|auth|authorization|cookie|sas)$/i;

/** Options whose value is an address. */
export const ADDRESS_OPTION =
  /(?:url|uri|host|hostname|server|endpoint|address|node|dsn|connection(?:.?string)?)s?$/i;

/** Options whose value is itself a list of names and values. */
export const LIST_OPTION = /jaas|param|header|properties$/i;

const WHOLE_NAME = new RegExp(`(?:${SECRET_NAME})$`, 'i');
const LONGEST_NAME = 200;

export function isSecretName(name: string): boolean {
  return name.length <= LONGEST_NAME && WHOLE_NAME.test(name);
}
