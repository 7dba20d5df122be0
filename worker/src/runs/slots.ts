/** A counting semaphore that serves its waiters in order. */
export class Slots {
  readonly #waiters: (() => void)[] = [];
  #free: number;

  constructor(free: number) {
    this.#free = free;
  }

  async take(): Promise<void> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiters.push(resolve));
  }

  /** Takes a slot ahead of all waiters; if none is free, the next that is given back pays for it. */
  borrow(): void {
    this.#free--;
  }

  give(): void {
    const waiter = this.#free < 0 ? undefined : this.#waiters.shift();
    if (waiter) waiter();
    else this.#free++;
  }
}
