import { Readable } from 'node:stream';
import Fastify, { type FastifyInstance, type FastifyReply } from 'fastify';
import { type Connection, type ErrorCode, NattyError } from 'natty-sql';
import type { Shop } from './database.ts';
import {
  checkOut,
  exportLines,
  type Order,
  type Product,
  restock,
  type Search,
  searchProducts,
} from './store.ts';

const STATUSES: Partial<Record<ErrorCode, number>> = {
  INVALID_ARGUMENT: 400,
  UNSUPPORTED_VALUE: 400,
  UNIQUE_VIOLATION: 409,
  CHECK_VIOLATION: 422,
  FOREIGN_KEY_VIOLATION: 422,
  CONNECTION_FAILED: 503,
  POOL_TIMEOUT: 503,
  TIMEOUT: 504,
  // The client has gone, so only the log sees this one.
  ABORTED: 499,
};

const integer = (minimum: number, maximum = 1_000_000): object => ({ type: 'integer', minimum, maximum });
const text = { type: 'string', minLength: 1, maxLength: 100 };
const record = (properties: object): object => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
});

const product = record({
  id: integer(1),
  name: text,
  price: { type: 'string', pattern: '^\\d{1,8}(\\.\\d\\d?)?$' },
  units: integer(0),
});
const order = record({
  reference: text,
  lines: {
    type: 'array',
    minItems: 1,
    maxItems: 100,
    items: record({ productId: integer(1), units: integer(1) }),
  },
});
const search = {
  type: 'object',
  properties: {
    text,
    maxPrice: { type: 'number' },
    inStock: { type: 'boolean' },
    sort: text,
    limit: { ...integer(1, 100), default: 20 },
    offset: { ...integer(0), default: 0 },
  },
};

export function createApp({ conn, hasProcedures }: Shop): FastifyInstance {
  const app = Fastify({ logger: { level: 'error' } });

  /** The connection for one request: if its client goes away, its statement is stopped on the server. */
  function connectionFor({ raw }: FastifyReply): Connection {
    const gone = new AbortController();
    raw.once('close', () => raw.writableFinished || gone.abort());
    return conn.with({ signal: gone.signal });
  }

  app.get<{ Querystring: Search }>('/products', { schema: { querystring: search } }, ({ query }, reply) =>
    searchProducts(connectionFor(reply), query),
  );

  app.post<{ Body: Product }>('/products', { schema: { body: product } }, async ({ body }, reply) => {
    await connectionFor(reply).insertMany('shop_product', [body], { only: ['id', 'name', 'price', 'units'] });
    return reply.code(201).send();
  });

  app.post<{ Params: { id: number }; Body: { units: number } }>(
    '/products/:id/restock',
    { schema: { params: record({ id: integer(1) }), body: record({ units: integer(1) }) } },
    async ({ params, body }, reply) => {
      const units = await restock(connectionFor(reply), hasProcedures, params.id, body.units);
      return units === null ? reply.code(404).send() : { units };
    },
  );

  app.post<{ Body: Order }>('/orders', { schema: { body: order } }, async ({ body }, reply) => {
    await checkOut(connectionFor(reply), body);
    return reply.code(201).send();
  });

  app.get('/orders/export', (_request, reply) =>
    reply.type('application/x-ndjson').send(Readable.from(exportLines(connectionFor(reply)))),
  );

  app.setErrorHandler((error, request, reply) => {
    if (!(error instanceof NattyError)) throw error;
    const status = STATUSES[error.code as ErrorCode] ?? 500;
    if (status >= 500) request.log.error(error);
    return reply.code(status).send({ error: error.code });
  });

  app.addHook('onClose', () => conn.close());
  return app;
}
