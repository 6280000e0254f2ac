import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { instrument } from 'natty-sql/otel';
import { expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';

const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
provider.register();
const tracer = provider.getTracer('shop');

eachDatabase((db) => {
  test("each statement is a span under its own request's, without its values", async () => {
    const table = await db.table(`name ${db.types.string} primary key`);
    const conn = db.connect({ poolSize: 1 });
    exporter.reset();
    const stop = instrument();
    // The second request waits for the first one's connection, and must still get its own parent.
    const request = () =>
      tracer.startActiveSpan('request', async (span) => {
        await conn.execute`insert into ${table} values (${'secret'})`.catch(() => {});
        return span.spanContext().spanId;
      });
    const parents = await Promise.all([request(), request()]);
    stop();
    await conn.execute`delete from ${table}`;
    await conn.close();

    const spans = exporter.getFinishedSpans();
    expect(spans.map((span) => span.parentSpanContext?.spanId)).toEqual(parents);
    expect(spans.map((span) => span.status.code)).toEqual([SpanStatusCode.UNSET, SpanStatusCode.ERROR]);
    const url = db.can.server ? new URL(db.url) : undefined;
    const namespace = url ? url.pathname.slice(1) : db.url;
    expect(spans[1]).toMatchObject({ name: `INSERT ${namespace}`, kind: SpanKind.CLIENT });
    expect(spans[1]?.attributes).toEqual({
      'db.system.name': expect.stringMatching(/^(postgresql|mysql|sqlite|microsoft\.sql_server)$/),
      'db.namespace': namespace,
      'db.operation.name': 'INSERT',
      'db.query.text': expect.stringContaining('insert into'),
      'db.response.status_code': expect.stringMatching(/^(\d{4,5}|SQLITE_CONSTRAINT_\w+)$/),
      'error.type': 'UNIQUE_VIOLATION',
      'server.address': url?.hostname,
      'server.port': url && Number(url.port),
    });
    expect(JSON.stringify(spans.map(({ attributes, status }) => [attributes, status]))).not.toContain(
      'secret',
    );
  });

  test('a stream that is under way when it is stopped still ends its span', async () => {
    exporter.reset();
    const stop = instrument({ tracerProvider: provider });
    for await (const _ of db.conn.stream`select 1 as one`) stop();
    expect(exporter.getFinishedSpans()).toHaveLength(1);
  });
});
