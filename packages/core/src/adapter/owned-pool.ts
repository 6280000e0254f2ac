import type { MaybePromise, Session } from '../contract/driver.ts';

/** The default for the `poolSize` option. */
export const POOL_SIZE = 10;

/** The default for the `connectTimeout` option. */
export const CONNECT_TIMEOUT = 10_000;

/** A session whose connection Natty opened. */
interface Owned extends Session {
  /** Lets its socket keep the process alive, or not. */
  setBusy(busy: boolean): void;
  /** Closes its connection, at once with `abruptly`. It never rejects. */
  end(abruptly: boolean): MaybePromise<void>;
}

/** The connections that Natty opens itself. Core does the queueing, so this is only a stack of idle ones. */
export class OwnedPool<S extends Owned> {
  readonly #connect: () => Promise<S>;
  readonly #limits: { readonly maxIdle: number; readonly idleTimeout: number | undefined };
  readonly #idle: { session: S; timer: NodeJS.Timeout | undefined }[] = [];
  readonly #ending = new Set<Promise<unknown>>();

  constructor(connect: () => Promise<S>, maxIdle: number, idleTimeout: number | undefined) {
    this.#connect = connect;
    this.#limits = { maxIdle, idleTimeout };
  }

  acquire(): MaybePromise<S> {
    for (let idle = this.#idle.pop(); idle; idle = this.#idle.pop()) {
      const { session, timer } = idle;
      clearTimeout(timer);
      session.setBusy(true);
      if (!session.broken) return session;
      void session.end(true);
    }
    return this.#connect();
  }

  release(session: S, discard: boolean): void {
    const { maxIdle, idleTimeout } = this.#limits;
    if (discard || session.broken) void session.end(true);
    else if (session.spent || this.#idle.length >= maxIdle) this.#end(session);
    else {
      session.setBusy(false);
      const retire = (): void => this.#end(this.#idle.splice(this.#idle.indexOf(idle), 1)[0]?.session as S);
      const idle = { session, timer: idleTimeout ? setTimeout(retire, idleTimeout).unref() : undefined };
      this.#idle.push(idle);
    }
  }

  async close(): Promise<void> {
    for (const { session, timer } of this.#idle.splice(0)) {
      clearTimeout(timer);
      this.#end(session);
    }
    await Promise.all(this.#ending);
  }

  #end(session: S): void {
    const ending = Promise.resolve(session.end(false)).finally(() => this.#ending.delete(ending));
    this.#ending.add(ending);
  }
}
