const TERMINAL_PAUSE = 100;
/** A log gets a line only now and then, and none on a short run. */
const LOG_PAUSE = 10_000;

/** Shows what is being done, on standard error. The work is synchronous, so no timer would get a turn. */
export function startProgress(): { show(activity: string): void; end(): void } {
  const { stderr, env } = process;
  const isTerminal = stderr.isTTY && env.TERM !== 'dumb';
  let last = isTerminal ? 0 : Date.now();
  return {
    show(activity) {
      if (Date.now() - last < (isTerminal ? TERMINAL_PAUSE : LOG_PAUSE)) return;
      last = Date.now();
      stderr.write(isTerminal ? `\r\x1b[K${activity}…` : `natty: ${activity}…\n`);
    },
    end() {
      if (isTerminal) stderr.write('\r\x1b[K');
    },
  };
}
