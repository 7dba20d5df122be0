import { ADDRESS_OPTION, SECRET_NAME } from './names';
import { matchAt, Places } from './places';
import type { Finding, Script } from './script';

/** Azure writes a container, not a user, before the `@`. */
const AZURE = '(?:abfs|wasb)s?';
const BEFORE_PASSWORD = /:\/\/[^\s:/@'[]{0,200}:|:oracle:\w{1,20}:[^\s/@']{1,200}\//gi;
const PORT = /(?:\d{1,5}|\*{4}|port|\$\{?\w{1,60}\}?|<\w{1,60}>)(?:[/?;,\s'"]|$)/iy;
const SCHEME = /[\w:+.-]{1,60}:\/\//y;
const AZURE_SCHEME = new RegExp(`${AZURE}://`, 'iy');
/** An `@` that ends no credentials: in a parameter such as `user=ann@corp`, or Oracle's own. */
const OTHER_AT_SIGN = /(?<=[?&;][a-z]{1,30}=[\w.+-]{0,60}|:oracle:[a-z]{1,20}:)/iy;

/** Credentials that are known by their form. The first group of each is the secret. */
const FORMS: readonly [what: string, form: RegExp][] = [
  ['address', new RegExp(`://(?<!${AZURE}://)([^\\s:/@']{1,500})@`, 'dgi')],
  ['authorization', /\b(?:Bearer|Basic) (?![a-z]{1,20}\b(?![\w+/=-]))([\w+/=.~-]{8,})/dg],
  ['password', /\bpassword (?:is|was) (?=[^\s\d]{0,40}\d)([^\s']+)/dgi],
  ['private key', /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----((?:[^'-]|-(?!----END))+)/dg],
  ['token', /\b(eyJ[\w-]{10,2000}\.[\w-]{10,4000}\.[\w-]{10,2000})/dg],
  ['token', /\b((?:AKIA|ASIA)[A-Z\d]{16}\b|(?:gh[pousr]_|xox[abp]-|sk-|AIza)[\w-]{30,})/dg],
  ['webhook', /hooks\.slack\.com\/services\/([\w/]{20,})/dg],
];

const TELLTALE = new RegExp(`(?:${SECRET_NAME})\\W{0,6}[=:]|:oracle:|://[^]{0,700}@`, 'i');

/** A quick test for short values, of which there are many. It overlooks mistyped names. */
export function mayHoldSecret(text: string): boolean {
  return (
    (/[=:]/.test(text) && TELLTALE.test(text)) || FORMS.some(([, form]) => text.search(form) !== -1)
  );
}

/** What stands before the host of an address. A password may itself hold `@` and `/`. */
function* userInfo({ text, around, values }: Script): Generator<Finding> {
  const atSigns = new Places(text, /@/g);
  const spaces = new Places(text, /\s/g);
  const explained = new Set<number>();

  for (const { index, 0: before } of text.matchAll(BEFORE_PASSWORD)) {
    const from = index + before.length;
    const option = around.optionAt(index)?.name;
    const limit = values.limit(from);
    const to = atSigns.previous(limit);
    const port = matchAt(PORT, text, from) !== null;
    if (to < from) {
      if (!port && ADDRESS_OPTION.test(option ?? ''))
        yield { option: option ?? '', from, to: limit };
    } else if (!port || (to < spaces.next(from) && !matchAt(OTHER_AT_SIGN, text, to))) {
      explained.add(to);
      yield { option: option ?? 'address', from, to };
    }
  }

  // An address that is too broken to take apart.
  for (const { name, from } of around.options) {
    if (!ADDRESS_OPTION.test(name) || matchAt(AZURE_SCHEME, text, from)) continue;
    const to = atSigns.previous(values.limit(from));
    if (to < from || explained.has(to) || matchAt(OTHER_AT_SIGN, text, to)) continue;
    yield { option: name, from: from + (matchAt(SCHEME, text, from)?.[0].length ?? 0), to };
  }
}

/** Credentials that no name announces. */
export function* unnamedSecrets(script: Script): Generator<Finding> {
  yield* userInfo(script);
  for (const [what, form] of FORMS) {
    for (const { indices } of script.text.matchAll(form)) {
      const [from, to] = indices?.[1] ?? [0, 0];
      yield { option: script.around.optionAt(from)?.name ?? what, from, to };
    }
  }
}
