import type { ServerOptions, Settings } from './server.ts';

/** `NATTY_TEST_FULL=1` runs the memory tests at the sizes that the manual states, which takes minutes. */
const seconds = process.env.NATTY_TEST_FULL === '1' ? 1800 : 120;

/** What a test server allows one statement, so that a runaway query ends with its test and spares the disk. */
export const limits = { seconds, temporaryBytes: 400 * 1024 * 1024 } as const;

/** These settings, unless the server is to run as production does. */
export function limitedBy({ durable }: ServerOptions, settings: Settings): Settings {
  return durable ? {} : settings;
}
