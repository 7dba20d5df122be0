export * from './fiddle-document';
export * from './shared-text';
export * from './shared-data';
export * from './shared-sheet';
export { documentDataTypes, type EditedSheet, type PlacedRow, type RowId } from './stored-edits';
