/** What databases and data frames write for a missing value. */
const NO_VALUE = /^(null|none|nil|n\/?a|-|\\N)$/i;
/** A failed formula, in any language: #DIV/0!, #WERT!, #¡VALOR!, #NOM?, #NV, #N/D, Err:502. */
const FAILED_FORMULA =
  /^(#[¡¿]?[\p{L}/0. ]{2,14}[!?]|#(N\/?[ABDV]|N\.D\.|Н\/Д)|#{3,}|Err:\d{3})$/iu;
/** What people write for "not given", and the accounting format's dash. */
const STAND_IN =
  /^(k\.\s?a\.?|n\.\s?[adv]\.?|s\/d|n\/d|tbd|\?+|[–—]|[$€£¥₹]\s*[-–]|[-–]\s*[$€£¥₹])$/i;

export function isNoValue(text: string): boolean {
  return NO_VALUE.test(text);
}

export function isFailedFormula(text: string): boolean {
  return FAILED_FORMULA.test(text);
}

/** Holds a value's place, and so says nothing against the type of its column. */
export function isPlaceholder(text: string): boolean {
  return isNoValue(text) || isFailedFormula(text) || STAND_IN.test(text);
}
