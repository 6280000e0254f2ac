import type { MaybePromise } from '../contract/driver.ts';

/** Like `promise.then(next)`, but stays synchronous when there is nothing to wait for. */
export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Runs `work` and then one of the two handlers, synchronously if `work` is. */
export function attempt<T, U>(
  work: () => MaybePromise<T>,
  succeeded: (value: T) => MaybePromise<U>,
  failed: (error: unknown) => MaybePromise<U>,
): MaybePromise<U> {
  let value: MaybePromise<T>;
  try {
    value = work();
  } catch (error) {
    return failed(error);
  }
  return value instanceof Promise ? value.then(succeeded, failed) : succeeded(value);
}

/** A handler for an outcome that does not matter, or that is reported elsewhere. */
export function ignore(): void {}

/** Calls a listener of the user's. What it throws, or rejects with, changes nothing. */
export function tell<T>(
  listener: ((event: T) => unknown) | undefined,
  event: T,
  onError: (error: unknown) => void = ignore,
): void {
  void attempt(() => listener?.(event), ignore, onError);
}
