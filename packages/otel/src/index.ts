import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { type Span, SpanKind, SpanStatusCode, type TracerProvider, trace } from '@opentelemetry/api';
import { NattyError, type QueryEvent } from 'natty-sql';

/** Options for `instrument`. */
interface InstrumentOptions {
  /** Where spans go. The default is the globally registered provider. */
  readonly tracerProvider?: TracerProvider | undefined;
}

const [START, END] = ['tracing:natty-sql:query:start', 'tracing:natty-sql:query:asyncEnd'];
const SYSTEMS: Record<string, string> = {
  PostgreSQL: 'postgresql',
  MySQL: 'mysql',
  SQLite: 'sqlite',
  'SQL Server': 'microsoft.sql_server',
};

/**
 * Records a span for each statement of every Natty connection, by OpenTelemetry's database conventions, until
 * the returned function is called. Parameter values are never recorded.
 *
 * @example
 * import { instrument } from 'natty-sql/otel';
 *
 * const stop = instrument();
 */
export function instrument({ tracerProvider = trace }: InstrumentOptions = {}): () => void {
  const tracer = tracerProvider.getTracer('natty-sql');
  // Both listeners get the same object for one statement.
  const spans = new Map<unknown, Span>();
  let stopped = false;

  const onStart = (event: unknown): void => {
    const { sql, database, server } = event as QueryEvent;
    const system = SYSTEMS[database] ?? 'other_sql';
    const operation = /^\s*([a-z]{2,12})\b/i.exec(sql)?.[1]?.toUpperCase();
    const attributes = {
      'db.system.name': system,
      'db.namespace': server?.database,
      'db.operation.name': operation,
      'db.query.text': sql,
      'server.address': server?.address,
      'server.port': server?.port,
    };
    const name = [operation, server?.database].filter(Boolean).join(' ') || system;
    spans.set(event, tracer.startSpan(name, { kind: SpanKind.CLIENT, attributes }));
  };

  const onEnd = (event: unknown): void => {
    const [span, { error }] = [spans.get(event), event as QueryEvent];
    spans.delete(event);
    if (span && error !== undefined) recordFailure(span, error);
    span?.end();
    if (stopped && spans.size === 0) unsubscribe(END, onEnd);
  };

  subscribe(START, onStart);
  subscribe(END, onEnd);
  return () => {
    // Statements that are under way still end their spans.
    stopped = true;
    unsubscribe(START, onStart);
    if (spans.size === 0) unsubscribe(END, onEnd);
  };
}

function recordFailure(span: Span, error: unknown): void {
  // Only Natty's own messages are known to hold no values.
  const own = error instanceof NattyError ? error : undefined;
  span.setAttribute('error.type', own?.code ?? (error instanceof Error ? error.name : '_OTHER'));
  span.setStatus({ code: SpanStatusCode.ERROR, message: own?.message });
  const { number, errno, errcode, code } = (own?.name === 'DatabaseError' ? (own.cause ?? {}) : {}) as Record<
    string,
    unknown
  >;
  const status = number ?? errno ?? errcode ?? code;
  if (status !== undefined) span.setAttribute('db.response.status_code', String(status));
}
