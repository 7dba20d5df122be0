export * from './fingerprint';
export * from './frames';
export * from './presence';
export * from './role';
export * from './room';
export * from './room-socket';
export * from './save-tracker';
