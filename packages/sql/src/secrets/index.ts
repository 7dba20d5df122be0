export * from './echoes';
export { isSecretName } from './names';
export { countBelow } from './places';
export * from './publication';
export { findSecrets, MASK, maskRanges, maskSecrets, secretRanges, type Secret } from './secrets';
export { DISTINCTIVE, mergeRanges } from './secrets';
export { mayHoldSecret } from './unnamed';
