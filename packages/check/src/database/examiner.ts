import { describeOn } from '@natty/core';
import { ConnectionError, NattyError, type Queryable } from 'natty-sql';
import type { Examiner } from '../answer.ts';

export function createExaminer(conn: Queryable): Examiner {
  return {
    async examine(command) {
      try {
        const { columns = [] } = await describeOn(conn, command);
        return {
          faults: [],
          columns: columns.map(({ name, kind, types, wide = false }) => {
            return {
              name,
              kinds: kind === 'other' ? [] : [kind],
              types,
              wide,
              dimensions: 0,
              nullable: null,
            };
          }),
        };
      } catch (error) {
        if (!(error instanceof NattyError) || error instanceof ConnectionError) throw error;
        if (error.code === 'UNSUPPORTED') return { faults: [], skipped: error.message };
        return { faults: [{ code: 'REFUSED', message: error.message }] };
      }
    },
    routine: async () => ({ overloads: [] }),
  };
}
