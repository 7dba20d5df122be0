export * from './json-spelling';
export * from './layout';
export * from './lines';
export * from './null-reasons';
export * from './offer-table';
export { bareMessage } from './envelope';
