import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Scratch } from './scratch.ts';
import type { LocalServer } from './server.ts';

const startTimeout = 180_000;

interface Program {
  readonly url: string;
  readonly command: string;
  readonly args: readonly string[];
  /** Shuts down without waiting for clients, and keeps the data. */
  readonly stopSignal: NodeJS.Signals;
  /** Ends it at once, when its data is no longer wanted. */
  readonly abortSignal: 'QUIT' | 'KILL';
  /** Rejects until the server is ready. */
  probe(): Promise<unknown>;
}

/** Lets `prepare` fill a scratch folder and describe a server, then starts that server. */
export async function launch(
  name: string,
  prepare: (scratch: Scratch) => Promise<Program>,
): Promise<LocalServer> {
  const scratch = new Scratch(name);
  try {
    const server = supervise(name, scratch, await prepare(scratch));
    await server.start();
    return server;
  } catch (error) {
    await scratch.remove();
    throw error;
  }
}

function supervise(name: string, scratch: Scratch, program: Program): LocalServer {
  let running: ChildProcess | undefined;

  async function end(signal: NodeJS.Signals): Promise<void> {
    if (!running) return;
    running.kill(signal);
    await once(running, 'exit');
  }

  async function start(): Promise<void> {
    if (!running) {
      running = scratch.spawn(program.command, program.args, program.abortSignal);
      running.once('exit', () => {
        running = undefined;
      });
      await once(running, 'spawn');
    }
    const deadline = Date.now() + startTimeout;
    for (;;) {
      try {
        await program.probe();
        return;
      } catch (cause) {
        if (!running || Date.now() > deadline) {
          throw new Error(`${name} did not start. Its log ends:\n${scratch.logTail()}`, { cause });
        }
        await sleep(100);
      }
    }
  }

  return {
    url: program.url,
    start,
    stop: () => end(program.stopSignal),
    async dispose() {
      await end(`SIG${program.abortSignal}`);
      await scratch.remove();
    },
  };
}
