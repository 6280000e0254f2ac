import type { Step } from '@natty/core';
import type { Link } from '../../wire/link.ts';
import { opening } from './transactions.ts';

/** BEGIN and savepoints that wait for the next statement, so that they need no round trip of their own. */
export class HeldSteps {
  /** A transaction counts as open, although the server has yet to say so. */
  begins = false;
  readonly #link: Link;
  #texts: string[] = [];

  constructor(link: Link) {
    this.#link = link;
  }

  get any(): boolean {
    return this.#texts.length > 0;
  }

  /** Whether all that is held is a BEGIN with no options. */
  get isBareBegin(): boolean {
    return this.begins && this.#texts.length === 1;
  }

  add(step: Step): void {
    this.begins ||= step.kind === 'begin';
    this.#texts.push(...(step.kind === 'begin' ? opening(step.mode) : [step.command.text]));
  }

  /** Gives whether the transaction is thereby over, since the server never heard of it. */
  drop(): boolean {
    const { begins } = this;
    this.#texts = [];
    this.begins = false;
    return begins;
  }

  /** Sends them all now, after `first`. It gives the first error, and never rejects. */
  async send(first: readonly string[] = []): Promise<unknown> {
    const link = this.#link;
    const sent = [...first, ...this.#texts.splice(0)].map((text) => link.own(text, link.channel));
    const results = await Promise.allSettled(sent);
    this.begins = false;
    return results.find((result) => result.status === 'rejected')?.reason;
  }
}
