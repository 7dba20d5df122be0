export * from './explain-failure';
export * from './failure';
export { closestSpelling } from './spelling';
