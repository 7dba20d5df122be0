/** A counting semaphore that serves its waiters in order. */
export class Slots {
  readonly #waiters: (() => void)[] = [];
  #free: number;

  constructor(free: number) {
    this.#free = free;
  }

  get waiting(): number {
    return this.#waiters.length;
  }

  async take(): Promise<void> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiters.push(resolve));
  }

  give(): void {
    const waiter = this.#waiters.shift();
    if (waiter) waiter();
    else this.#free++;
  }
}
