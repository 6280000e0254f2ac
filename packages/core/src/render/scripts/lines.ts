import type { Dialect } from '../../contract/dialect.ts';
import type { Command } from '../../contract/driver.ts';
import type { NattyError } from '../../contract/errors.ts';

/**
 * Says in an error's message where in its script a command failed. The command's text starts on the line `top`,
 * perhaps with comments, and its first token is on the line `first`.
 */
export function addLine(
  error: NattyError,
  command: Command,
  dialect: Dialect,
  top: number,
  first: number,
): void {
  const inner = dialect.errorLine?.(error, command);
  const line = inner === undefined ? first : Math.max(first, top + inner - 1);
  const { batches } = dialect.syntax;
  const before = batches && inner === undefined ? 'in the batch from ' : '';
  const after = !batches && line > first ? `, in the statement from line ${first}` : '';
  // The server counts from the start of the command, so its own number would mislead.
  const message = inner === undefined ? error.message : error.message.replace(/(?<=') at line \d+/, '');
  error.message = `${message} (${before}line ${line} of the script${after})`;
}
