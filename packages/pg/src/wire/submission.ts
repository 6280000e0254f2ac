import type { Client, Submittable } from 'pg';
import type { Field, Request, Row } from './protocol.ts';

export interface Submission extends Submittable {
  [handler: string]: unknown;
}

interface Ends {
  current(): Request | undefined;
  submit(): void;
  onDone(): void;
  onError(error: Error): void;
  destroy(cause: Error): void;
}

/** What stands in pg's queue for each of our requests, and hears pg's reading of the answer. */
export function createSubmission(client: Client, ends: Ends): Submission {
  const submission: Submission = {
    submit: () => ends.submit(),
    handleRowDescription: ({ fields }: { fields: Field[] }) => ends.current()?.onFields(fields),
    handleDataRow({ fields }: { fields: Row }) {
      const request = ends.current();
      if (request?.forms) ends.destroy(new Error('the socket gained another reader during a query'));
      else request?.rows.push(fields);
    },
    handleCommandComplete: ({ text }: { text: string }) => ends.current()?.onComplete(text),
    handleEmptyQuery: () => ends.current()?.onComplete(''),
    handlePortalSuspended: () => ends.current()?.onComplete(undefined),
    handleError: (error: Error) => ends.onError(error),
    handleReadyForQuery: ends.onDone,
    handleCopyInResponse() {
      const request = ends.current();
      // A COPY with no data is refused before it is sent. Should one get through, it must not wait for ever.
      if (request?.onCopyIn) request.onCopyIn();
      else ends.destroy(new Error('the server asked for COPY data'));
    },
    handleCopyData: () => {},
  };
  // In its own pipeline mode, pg takes nothing but a Query.
  const { Query } = client.constructor as { Query?: { prototype: object } };
  return client.pipeline && Query ? Object.setPrototypeOf(submission, Query.prototype) : submission;
}

/** Takes a place in pg's queue, out of reach of its `query_timeout`, which would leave the statement running. */
export function enqueue(client: Client, submission: Submission): void {
  const { connectionParameters } = client as unknown as { connectionParameters: { query_timeout: unknown } };
  const { query_timeout } = connectionParameters;
  connectionParameters.query_timeout = 0;
  try {
    client.query(submission);
  } finally {
    connectionParameters.query_timeout = query_timeout;
  }
}
