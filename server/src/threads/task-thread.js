// Starts the thread from source, where it inherits no TypeScript loader. The bundle has its own file.
import { register } from 'tsx/esm/api';

register();
await import('./answer-tasks.ts');
