// Release 0.1.0 recorded Flink's text, where later ones record its facts. This module reads that
// text, so that its recordings still show their plan and timeline. It is frozen: the text will
// never change again, and only the log's reader may import it.
export { withRecordedFacts } from './pages';
