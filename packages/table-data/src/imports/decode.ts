import { quoted } from '../cells/cell-problem';
import { ImportError } from './import-error';
import type { ImportNotice } from './import-schema';

const SIGNATURES: readonly [start: string, what: string][] = [
  ['PK\x03\x04', 'an Excel workbook or a ZIP archive'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook'],
  ['\x1f\x8b', 'a gzip archive'],
  ['PAR1\x15', 'a Parquet file'],
  ['Obj\x01', 'an Avro file'],
  ['%PDF-', 'a PDF'],
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['\xff\xfe\0\0', 'UTF-32 text'],
];
const SAMPLE_BYTES = 2000;

function notText(what: string): ImportError {
  return new ImportError(`This is ${what}. Save it as CSV, TSV or JSON Lines and import that.`);
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte order mark, UTF-16 shows in the zero half of its ASCII characters.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > sample.length / 4 && zeros(0) < sample.length / 20) return 'utf-16le';
  return zeros(0) > sample.length / 4 && zeros(1) < sample.length / 20 ? 'utf-16be' : 'utf-8';
}

function decodeBytes(bytes: Uint8Array, notices: ImportNotice[]): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8')
      throw new ImportError('The file is UTF-16, but cut short or damaged.');
  }
  // Unless it streams, Node decodes this as Latin-1 and loses the euro sign and curly quotes.
  const text = new TextDecoder('windows-1252').decode(bytes, { stream: true }).replace(/^ï»¿/, '');
  const at = text.search(/\P{ASCII}/u);
  const sample = /[^\s,;"]*\P{ASCII}[^\s,;"]*/u.exec(text.slice(Math.max(0, at - 12), at + 12));
  notices.push({
    message: `The file is not UTF-8, so it was read as Windows-1252. If ${quoted(sample?.[0] ?? '')} looks wrong, save it as UTF-8.`,
  });
  return text;
}

/** The file's text, with composed accents. */
export function decodeFile(bytes: Uint8Array, notices: ImportNotice[]): string {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const signature = SIGNATURES.find(([each]) => start.startsWith(each));
  if (signature) throw notText(signature[1]);
  const text = decodeBytes(bytes, notices);
  const sample = text.slice(0, SAMPLE_BYTES);
  const controls = sample.match(/[^\P{Cc}\s\0]/gu)?.length ?? 0;
  if (controls > 4 && controls > sample.length / 20) throw notText('not a text file');
  if (text.includes('\0')) notices.push({ message: 'NUL characters were removed.' });
  return text.replaceAll('\0', '').normalize('NFC');
}

export function withUnixLineEnds(text: string): string {
  return text.replace(/\r\r?\n|\r/g, '\n');
}

/** Text copied from a chat or a README comes with its code fence. Line numbers stay the same. */
export function withoutCodeFence(text: string): string {
  const end = text.trimEnd();
  if (!/^\s*```/.test(text) || !end.endsWith('\n```')) return text;
  return end.slice(0, -3).replace(/```.*/, '');
}
