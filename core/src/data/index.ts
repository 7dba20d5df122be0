export * from './cell';
export * from './cell-problem';
export * from './create-table';
export * from './csv';
export * from './data-type';
export {
  documentDataNames,
  documentDataTypes,
  readDocumentData,
  sheetCsv,
  writeDocumentData,
  writeDocumentTable,
  type EditedSheet,
  type PlacedRow,
  type RowId,
} from './document-data';
export * from './header';
export * from './names';
export * from './shared-sheet';
export * from './table-data';
