import { MediaQuery } from 'svelte/reactivity';
import { readStored, writeStored } from '$lib/ui/storage';

export type Theme = 'system' | 'light' | 'dark';
export type TextSize = 'normal' | 'large';

interface Choices {
  theme: Theme;
  size: TextSize;
}

/** How this browser shows the app. app.html applies the stored choices before the first paint. */
class Appearance {
  readonly #systemDark = new MediaQuery('prefers-color-scheme: dark');
  choices = $state.raw<Choices>({ theme: 'system', size: 'normal', ...readStored('appearance') });

  get dark(): boolean {
    const { theme } = this.choices;
    return theme === 'system' ? this.#systemDark.current : theme === 'dark';
  }

  choose(changes: Partial<Choices>): void {
    this.choices = { ...this.choices, ...changes };
    Object.assign(document.documentElement.dataset, this.choices);
    writeStored('appearance', this.choices);
  }
}

export const appearance = new Appearance();
