export * from './echoes';
export { isSecretName } from './names';
export { countBelow } from './places';
export * from './publication';
export { findSecrets, MASK, maskSecrets, type Secret } from './secrets';
