import { apiClient, watchRun } from '@streamfiddle/testing';
import { expect } from 'vitest';

const brief = (text) =>
  String(text)
    .replaceAll('2024-01-01 ', '')
    .replace(/\.000$/, '');

function cellsOf(columns, cells) {
  return cells.map((cell, at) => `${columns[at]?.name}=${brief(cell)}`).join(' ');
}

function lineOf({ key, values, window, copies }, { title, keys, columns }) {
  const parts = [cellsOf(keys, key), window?.map(brief).join('–'), cellsOf(columns, values)];
  return `${title}: ${parts.filter(Boolean).join(' | ')}${copies ? ` ×${copies}` : ''}`;
}

/**
 * What a job's operators hold after these steps, and what the last of them let go, as sorted lines.
 * It refuses a recording that contradicts itself.
 */
export function heldAfter(steps) {
  const operators = new Map();
  let [removed, expired] = [[], []];
  for (const step of steps) {
    [removed, expired] = [[], []];
    for (const change of step.state ?? []) {
      if (change.unreadable) throw new Error(change.unreadable);
      const own = operators.get(change.operator) ?? { sections: [], entries: new Map() };
      operators.set(change.operator, own);
      const { sections, entries } = own;
      sections.push(...(change.sections ?? []));
      for (const entry of change.put ?? []) entries.set(entry.id, entry);
      const takeOut = (id) => {
        const entry = entries.get(id);
        if (!entries.delete(id)) throw new Error(`Entry ${id} went, but had never come`);
        return lineOf(entry, sections[entry.section]);
      };
      removed.push(...(change.removed ?? []).map(takeOut));
      expired.push(...(change.expired ?? []).map(takeOut));
      const counted = [...entries.values()].filter(({ section }) => sections[section].counted);
      const rows = counted.reduce((sum, { copies = 1 }) => sum + copies, 0);
      if (rows !== change.rows) throw new Error(`It says ${change.rows} rows, and has ${rows}`);
    }
  }
  const held = [...operators.values()].flatMap(({ sections, entries }) =>
    [...entries.values()].map((entry) => lineOf(entry, sections[entry.section])),
  );
  return { held: held.sort(), removed: removed.sort(), expired: expired.sort() };
}

/** The folded log of a traced run that must finish. */
export async function traced(request) {
  const { id } = await apiClient().startRun({ trace: true, ...request });
  const run = await (await watchRun(id)).ended();
  expect(run.error).toBeNull();
  return run;
}
