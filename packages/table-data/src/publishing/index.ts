export type { MessageSecret } from './message-secrets';
export { secretsInValue } from './message-secrets';
export * from './publish-fiddle';
export * from './replace-fields';
