import type { Panel } from '@streamfiddle/core/fiddles';
import type { RunError } from '@streamfiddle/core/runs';
import stringWidth from 'string-width';
import { printable } from './text-grid';

export interface Script {
  name: string;
  text: string;
}

export function markedLine(line: string, column: number): string[] {
  const shown = line.replaceAll('\t', ' ');
  const indent = ' '.repeat(stringWidth(printable(shown.slice(0, column - 1))));
  return [`  ${shown}`, `  ${indent}^`];
}

/** An error as a compiler gives it: the place, the cause, and the line with a mark under it. */
export function failureText(error: RunError, scripts: Partial<Record<Panel, Script>>): string {
  const { panel, line, column = 1, message, hint, code } = error;
  const script = panel && scripts[panel];
  const source = line === undefined ? undefined : script?.text.split('\n')[line - 1];
  const place = script && line !== undefined ? `${script.name}:${line}:${column}: ` : '';
  const lines = `${place}${code}: ${message}`.split('\n');
  if (source !== undefined) lines.push(...markedLine(source, column));
  if (hint) lines.push(...hint.split('\n'));
  return lines.map(printable).join('\n');
}
