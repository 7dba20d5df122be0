export { withoutRows } from './validation';
