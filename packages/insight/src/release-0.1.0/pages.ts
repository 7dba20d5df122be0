import type { RunEvent } from '@streamfiddle/core/runs';
import { awaitsExplain, withFacts } from './events';

/** A job's EXPLAIN was logged as soon as it had been made, so it is never far behind. */
const PAGES_AHEAD = 8;

/** Within a string, JSON escapes these quotes, so only an event's own type can match. */
const MAY_LACK_FACTS = /"type":"(job|explain|trace)"/;

/** The lines of the log that follow an event; none at its end. */
export type ReadOn = (after: number) => Promise<string[]>;

function parse(line: string): RunEvent {
  return JSON.parse(line) as RunEvent;
}

async function explainOf(job: number, lines: string[], readOn: ReadOn): Promise<string | null> {
  let page = lines;
  for (let ahead = 0; ahead <= PAGES_AHEAD && page.length > 0; ahead++) {
    for (const event of page.filter((line) => MAY_LACK_FACTS.test(line)).map(parse)) {
      if (event.type === 'explain' && event.job === job) return event.text;
    }
    page = await readOn(parse(page.at(-1) ?? '').seq);
  }
  return null;
}

/** A page of a log, each line an event, with the facts that 0.1.0 left out. Other lines stay as they are. */
export async function withRecordedFacts(lines: string[], readOn: ReadOn): Promise<string[]> {
  const page = [...lines];
  for (const [index, line] of lines.entries()) {
    if (!MAY_LACK_FACTS.test(line)) continue;
    const event = parse(line);
    const explain = awaitsExplain(event)
      ? await explainOf(event.job, lines.slice(index), readOn)
      : null;
    const converted = withFacts(event, explain);
    if (converted !== event) page[index] = JSON.stringify(converted);
  }
  return page;
}
