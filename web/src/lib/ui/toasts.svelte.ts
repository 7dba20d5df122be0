export interface ToastOptions {
  tone?: 'info' | 'success' | 'warning' | 'danger';
  action?: { label: string; run: () => void } | undefined;
  /** A toast takes the place of the last one on the same topic. */
  topic?: object;
}

export interface Toast extends ToastOptions {
  message: string;
}

const SHOWN_AT_ONCE = 3;
const GLANCE_MS = 4000;
const READ_AND_ACT_MS = 9000;

class ToastList {
  shown = $state.raw<Toast[]>([]);
  /** While a component is torn down, state reads as it was before, so changes start from this. */
  #current: Toast[] = [];

  add(added: Toast): void {
    if (added.topic) this.withdraw(added.topic);
    const others = this.#current.filter(({ message }) => message !== added.message);
    this.shown = this.#current = [...others, added].slice(-SHOWN_AT_ONCE);
    const lasts =
      added.action || added.tone === 'danger' || added.tone === 'warning'
        ? READ_AND_ACT_MS
        : GLANCE_MS;
    setTimeout(() => this.dismiss(added), lasts);
  }

  withdraw(topic: object): void {
    this.shown = this.#current = this.#current.filter((other) => other.topic !== topic);
  }

  dismiss(dismissed: Toast): void {
    this.shown = this.#current = this.#current.filter((other) => other !== dismissed);
  }
}

export const toasts = new ToastList();

export function toast(message: string, options: ToastOptions = {}): void {
  toasts.add({ message, ...options });
}
