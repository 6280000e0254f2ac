import type { Settings } from '../run/settings.ts';
import type { Scope } from '../sessions/scope.ts';

export const STATE: unique symbol = Symbol.for('natty-sql.state');

/** What is behind a `Queryable`. */
export interface State {
  readonly scope: Scope;
  readonly settings: Settings;
  /** Whether ending the object ends its scope. */
  readonly owner: boolean;
}

export function stateOf(queryable: object): State {
  return (queryable as { [STATE]: State })[STATE];
}
