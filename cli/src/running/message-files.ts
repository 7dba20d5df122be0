import { messageFields } from '@streamfiddle/core/fiddles';
import type { MessageEnvelope, OptionalFields, TableMessages } from '@streamfiddle/core/fiddles';
import { asPrintedBy } from '@streamfiddle/sql';
import { detectEnvelope } from '@streamfiddle/table-data/messages';
import { Problem } from '../terminal/problem';
import { decodeText, readDataFiles, type DataFile } from './input-files';

export type EnvelopeFlag = MessageEnvelope | 'none';

/** Reads the files that `--messages table=file` options name, as a fiddle's fields. */
export async function readMessageFiles(
  flags: { messages: string[]; envelope?: EnvelopeFlag },
  dataFiles: readonly DataFile[],
  note: (message: string) => void,
): Promise<OptionalFields> {
  const files = await readDataFiles(flags.messages, '--messages');
  const tables = files.map(({ table, file, bytes }): [string, TableMessages] => {
    if (dataFiles.some((each) => each.table === table)) {
      throw new Problem(`The table ${table} has both --data and --messages. Give it only one.`);
    }
    const text = decodeText(file, bytes);
    const envelope = flags.envelope ?? detectEnvelope(text) ?? 'none';
    if (envelope === 'none') return [table, { text }];
    if (!flags.envelope) {
      note(
        `${file}: Read as messages${asPrintedBy(envelope)}. Give --envelope none if they are bare.`,
      );
    }
    return [table, { text, envelope }];
  });
  return messageFields(tables);
}
