import type { Fiddle } from '@streamfiddle/core/fiddles';
import { Replacer } from '@streamfiddle/document';
import type { Direction, EditHistory, FiddleMirror, Keeper } from '@streamfiddle/document';
import type { Notice, Replacement } from '@streamfiddle/document';
import { messageOf } from '$lib/api/client';
import { toast, toasts, type ToastOptions } from '$lib/ui/toasts.svelte';

const MASKED =
  'The secrets in this room were masked. Undo was emptied, so that it cannot bring them back.';

export interface ReplaceOptions {
  /** Completes "Ana …" for the others in a room: "restored version 3". */
  did: string;
  /** What this person is told, beside Undo. By default, `did`. Null tells them nothing. */
  toast?: string | null;
}

export interface ReplacingOptions {
  keeper: Keeper | undefined;
  mayEdit(): boolean;
  /** This person has put a whole other fiddle in place, or brought one back. */
  onOtherFiddle(): void;
}

function sentenceOf(phrase: string): string {
  return `${phrase.charAt(0).toUpperCase()}${phrase.slice(1)}.`;
}

/** Replacing work, as a person meets it: what they are told, and the way back. */
export class Replacing {
  readonly #replacer: Replacer;
  readonly #options: ReplacingOptions;
  /** Steps on top of which someone else has worked. */
  readonly #builtOn = new WeakSet<object>();

  constructor(mirror: FiddleMirror, options: ReplacingOptions) {
    this.#options = options;
    this.#replacer = new Replacer(mirror, {
      keeper: options.keeper,
      mayEdit: () => options.mayEdit(),
      reached: (direction) => this.#reach(direction),
      heard: (notice, before) => this.#hear(notice, before),
      masked: () => this.#tell(MASKED, {}),
    });
    mirror.onChange((_before, { local }) => {
      for (const step of local ? [] : [this.history.next('undo'), this.history.next('redo')]) {
        if (step && 'whole' in step.restores) this.#builtOn.add(step);
      }
    });
  }

  get history(): EditHistory {
    return this.#replacer.history;
  }

  /** Never rejects: a refusal is shown to the user. Says whether it was done. */
  async replace(make: (fiddle: Fiddle) => Replacement, options: ReplaceOptions): Promise<boolean> {
    const { did } = options;
    const told = options.toast === undefined ? sentenceOf(did) : options.toast;
    if (!(await this.#tried(this.#replacer.replace(make, did), 'Nothing was changed.')))
      return false;
    const step = this.history.next('undo');
    if (step && 'whole' in step.restores) this.#options.onOtherFiddle();
    const undo = (): void => {
      if (this.history.next('undo') === step) void this.#turn('undo');
    };
    if (told !== null) this.#tell(told, { action: { label: 'Undo', run: undo } });
    else toasts.withdraw(this);
    return true;
  }

  close(): void {
    toasts.withdraw(this);
    this.history.close();
  }

  /** One key press too many must not take away what others have written since. */
  #reach(direction: Direction): void {
    const step = this.history.next(direction);
    const run = (): void => {
      if (this.history.next(direction) === step) void this.#turn(direction);
    };
    if (!step || !this.#builtOn.has(step)) {
      run();
      return;
    }
    const verb = direction === 'undo' ? 'Undo' : 'Redo';
    this.#tell(`Others have edited since. ${verb} would move their work to History.`, {
      action: { label: `${verb} anyway`, run },
    });
  }

  async #turn(direction: Direction): Promise<void> {
    const step = this.history.next(direction);
    const refused = direction === 'undo' ? 'Not undone.' : 'Not redone.';
    if (!step || !(await this.#tried(this.#replacer.turn(direction), refused))) return;
    if ('whole' in step.restores) this.#options.onOtherFiddle();
    if (direction === 'redo') toasts.withdraw(this);
    // Undo in one panel has changed others too, which may be out of sight.
    else this.#tell(`Back to before you ${step.did}.`, { action: this.#redo() });
  }

  #redo(): ToastOptions['action'] {
    const step = this.history.next('redo');
    const run = (): void => {
      if (this.history.next('redo') === step) void this.#turn('redo');
      else toast('Not redone: the fiddle has been edited since.');
    };
    return { label: 'Redo', run };
  }

  #hear({ by, did, whole }: Notice, before: Fiddle): void {
    const told = `${by ?? 'Someone'} ${did}. The earlier fiddle is in History.`;
    const run = (): void => {
      void this.replace(() => ({ whole: before }), { did: 'brought the earlier fiddle back' });
    };
    const offered = whole && this.#options.mayEdit();
    this.#tell(told, offered ? { action: { label: 'Bring it back', run } } : {});
  }

  /** One at a time, so that no Undo on the screen is for anything but the latest. */
  #tell(message: string, options: ToastOptions): void {
    toast(message, { ...options, topic: this });
  }

  #tried(work: Promise<boolean>, refused: string): Promise<boolean> {
    return work.catch((error: unknown) => {
      this.#tell(`${refused} ${messageOf(error)}`, { tone: 'danger' });
      return false;
    });
  }
}
