import {
  EXPORT_FORMATS,
  exportRows,
  type ExportedRows,
  type ExportFormat,
} from '@streamfiddle/table-data/export';
import { download } from '$lib/ui/download';

export function saveRows(name: string, format: ExportFormat, rows: ExportedRows): void {
  const { extension, mediaType } = EXPORT_FORMATS[format];
  const text = exportRows(format, rows);
  // Without a byte order mark, Excel reads CSV in the system's legacy encoding.
  const mark = format === 'csv' && /\P{ASCII}/u.test(text) ? '\uFEFF' : '';
  download(`${name}.${extension}`, new Blob([mark, text], { type: `${mediaType};charset=utf-8` }));
}
