import type { Limits } from '@streamfiddle/core/limits';
import {
  assertBytesFit,
  importedTableSchema,
  ImportError,
  importOptionsSchema,
  tooLarge,
} from '@streamfiddle/table-data/imports';
import type { FastifyError } from 'fastify';
import type { App } from '../http/app';
import { answerError } from '../http/errors';
import { Refusal } from '../http/refusal';
import { createImporter } from './importer';

function refusalOf({ code, message }: ImportError): Refusal {
  return new Refusal(code === 'TOO_LARGE' ? 413 : 400, code, message);
}

export async function addImportRoutes(app: App, { limits }: { limits: Limits }): Promise<void> {
  const importer = createImporter(limits.tableDataBytes);
  app.addHook('onClose', () => importer.close());
  await app.register((scope: App, _options, done) => {
    // The bytes say what the file is; clients label it as anything, or as nothing.
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, parsed) => {
      parsed(null, body);
    });
    scope.setErrorHandler<FastifyError>((error, request, reply) => {
      const cause = error.statusCode === 413 ? tooLarge(limits.tableDataBytes) : error;
      answerError(cause instanceof ImportError ? refusalOf(cause) : cause, request, reply);
    });
    scope.post(
      '/api/imports',
      {
        // UTF-16 takes twice the bytes for the same table.
        bodyLimit: 2 * limits.tableDataBytes,
        schema: {
          summary: 'Read a CSV, TSV or JSON Lines file as table data',
          description: "The body is the file's raw bytes. Nothing is stored.",
          tags: ['data'],
          querystring: importOptionsSchema,
          response: { 200: importedTableSchema },
        },
      },
      ({ body, query, headers }) => {
        if (headers['content-type']?.startsWith('multipart/')) {
          throw new Refusal(
            415,
            'BAD_REQUEST',
            "Send the file's bytes as the body, not as a form.",
          );
        }
        const bytes = body instanceof Uint8Array ? body : new Uint8Array();
        assertBytesFit(bytes, limits.tableDataBytes);
        return importer.read(bytes, query);
      },
    );
    done();
  });
}
