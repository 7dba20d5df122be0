// Reads cells as people write them. Unlike `imports`, which finds them in a file, it runs in a browser.
export { commasAreDecimal } from './decimal-mark';
export * from './fit-table';
export type { Spellings } from './habits';
export * from './written-cells';
