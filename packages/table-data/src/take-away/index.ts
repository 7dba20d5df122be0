export * from './bug-report';
export * from './take-away-script';
