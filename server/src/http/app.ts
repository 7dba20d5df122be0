import helmet from '@fastify/helmet';
import rateLimit from '@fastify/rate-limit';
import type { Limits } from '@streamfiddle/core/limits';
import Fastify, {
  LogController,
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyRequest,
  type RawReplyDefaultExpression,
  type RawRequestDefaultExpression,
  type RawServerDefault,
} from 'fastify';
import { serializerCompiler, type ZodTypeProvider } from 'fastify-type-provider-zod';
import type { ServerConfig } from '../config';
import { answerError } from './errors';
import { hasTooManyValues, MOST_JSON_VALUES } from './json-size';
import { isOwnOrigin } from './origin';
import { Refusal } from './refusal';
import { addStorageQuota } from './storage-quota';
import { validatorCompiler } from './validation';

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

/** A hundred people, each making five requests a second. */
const REQUESTS_PER_MINUTE = 30_000;

/** Route config for requests that cost as much as a write: a hundred people, every five seconds. */
export const COSTLY = { rateLimit: { max: 1200, timeWindow: 60_000 } };

/** Route config for requests that store something for good. */
export const LASTING_WRITE = { ...COSTLY, storesBody: true };

/** Room for the largest fiddle, with JSON's escapes. */
function bodyLimit({ tableDataBytes, panelCharacters }: Limits): number {
  return 2 * tableDataBytes + 2 * 6 * panelCharacters;
}

/** Tokens travel in query strings and headers, so neither is logged. */
function describeRequest({ method, url, ip }: FastifyRequest): object {
  return { method, path: url.split('?', 1)[0], ip };
}

function tooManyValues(): Refusal {
  const most = MOST_JSON_VALUES.toLocaleString('en');
  return new Refusal(413, 'TOO_LARGE', `The request has more than ${most} fields and items.`);
}

/** Many clients label an empty POST as JSON. */
function acceptEmptyJson(app: App): void {
  const parse = app.getDefaultJsonParser('error', 'ignore');
  app.removeContentTypeParser(['application/json', 'text/plain']);
  app.addContentTypeParser<string>(
    'application/json',
    { parseAs: 'string' },
    (request, body, done) => {
      if (body === '') done(null, undefined);
      else if (hasTooManyValues(body)) done(tooManyValues());
      else void parse(request, body, done);
    },
  );
}

/** Fastify with all that routes have in common: validation, refusals, headers and rate limits. */
export async function createApp(config: ServerConfig): Promise<App> {
  const logger: FastifyBaseLogger = config.logger.child(
    {},
    { serializers: { req: describeRequest } },
  );
  const app = Fastify({
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: bodyLimit(config.limits),
    trustProxy: config.trustProxy ?? false,
    // Event streams and long polls would hold a shutdown up; their clients resume elsewhere.
    forceCloseConnections: true,
    frameworkErrors: answerError,
  }).withTypeProvider<ZodTypeProvider>();

  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(answerError);
  acceptEmptyJson(app);

  // Nothing here may assume HTTPS: a workshop is served over plain HTTP on a LAN.
  await app.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: { defaultSrc: ["'none'"] } },
    strictTransportSecurity: false,
    crossOriginOpenerPolicy: false,
    originAgentCluster: false,
  });

  await app.register(rateLimit, {
    max: config.requestsPerMinute ?? REQUESTS_PER_MINUTE,
    timeWindow: 60_000,
    errorResponseBuilder: (_request, { after }) =>
      new Refusal(
        429,
        'RATE_LIMITED',
        `Too many requests from this address. Try again in ${after}.`,
      ),
  });

  app.addHook('onRequest', (request, _reply, done) => {
    const reads = request.method === 'GET' || request.method === 'HEAD';
    if (reads || isOwnOrigin(request.raw, config)) done();
    else done(new Refusal(403, 'FOREIGN_ORIGIN', 'Pages of other sites may not use this API.'));
  });

  addStorageQuota(app, config.limits.storedMegabytesPerDay);

  return app;
}
