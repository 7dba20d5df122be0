// Reads cells as people write them. Unlike `imports`, which finds them in a file, it runs in a browser.
export { commasAreDecimal, splitOrDecimal } from './decimal-mark';
export * from './fit-table';
export type { Question, Spellings } from './habits';
export * from './written-cells';
