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

  add(added: Toast): void {
    if (added.topic) this.withdraw(added.topic);
    const others = this.shown.filter(({ message }) => message !== added.message);
    this.shown = [...others, added].slice(-SHOWN_AT_ONCE);
    const lasts =
      added.action || added.tone === 'danger' || added.tone === 'warning'
        ? READ_AND_ACT_MS
        : GLANCE_MS;
    setTimeout(() => this.dismiss(added), lasts);
  }

  withdraw(topic: object): void {
    this.shown = this.shown.filter((other) => other.topic !== topic);
  }

  dismiss(dismissed: Toast): void {
    this.shown = this.shown.filter((other) => other !== dismissed);
  }
}

export const toasts = new ToastList();

export function toast(message: string, options: ToastOptions = {}): void {
  toasts.add({ message, ...options });
}
