import type { Database } from 'better-sqlite3';

/** The flag on SQLite's Insert instruction that makes it set the last rowid. */
const SETS_LAST_ROWID = 0x20;

/** Whether an insert sets the last rowid, by the program that SQLite compiles for it. */
export function setsRowid(database: Database, text: string, values: unknown[]): boolean {
  let program: { addr: number; opcode: string; p5: number }[];
  try {
    program = database.prepare(`explain ${text}`).safeIntegers(false).all(values) as typeof program;
  } catch {
    // The insert has run, and must be neither retried nor reported as failed.
    return false;
  }
  // The programs of its triggers follow its own, each from address 0 again.
  return program.some(
    ({ addr, opcode, p5 }, at) =>
      addr === at && (opcode === 'VUpdate' || (opcode === 'Insert' && (p5 & SETS_LAST_ROWID) !== 0)),
  );
}
