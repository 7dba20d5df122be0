export * from './live-streams';
export * from './rule-history';
export * from './rule-runs';
export * from './rule-store';
