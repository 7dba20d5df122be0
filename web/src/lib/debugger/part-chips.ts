import { StateEffect, StateField, type Range } from '@codemirror/state';
import { Decoration, EditorView, WidgetType, type DecorationSet } from '@codemirror/view';

/** A button at the end of the line that names a CTE or view. */
export interface Chip {
  /** The place of the name. */
  from: number;
  to: number;
  text: string;
  title: string;
  chosen: boolean;
  open: () => void;
}

export interface Marks {
  chips: Chip[];
  /** The SQL of the operator in view. */
  lit: { from: number; to: number } | null;
}

class ChipWidget extends WidgetType {
  readonly #chip: Chip;

  constructor(chip: Chip) {
    super();
    this.#chip = chip;
  }

  toDOM(): HTMLElement {
    const element = document.createElement('span');
    this.updateDOM(element);
    return element;
  }

  /** Its text is drawn by the style, so that it is never copied or read out as SQL. */
  override updateDOM(element: HTMLElement): boolean {
    const { text, title, chosen, open } = this.#chip;
    element.className = `cm-part${chosen ? ' cm-part-chosen' : ''}`;
    element.title = title;
    element.dataset.text = text;
    element.onmousedown = (event) => event.preventDefault();
    element.onclick = ({ detail }) => detail < 2 && open();
    return true;
  }
}

export const setMarks = StateEffect.define<Marks>();

/** The marks are of the text that ran, so any edit takes them away. */
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { effects, docChanged, newDoc }) {
    const next = effects.findLast((effect) => effect.is(setMarks));
    if (!next?.is(setMarks)) return docChanged ? Decoration.none : before;
    const { chips, lit } = next.value;
    const ranges: Range<Decoration>[] = chips
      .filter(({ to }) => to <= newDoc.length)
      .map((chip) =>
        Decoration.widget({ widget: new ChipWidget(chip), side: 1 }).range(
          newDoc.lineAt(chip.to).to,
        ),
      );
    if (lit && lit.from < lit.to && lit.to <= newDoc.length)
      ranges.push(Decoration.mark({ class: 'cm-lit' }).range(lit.from, lit.to));
    return Decoration.set(ranges, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const partChips = [
  marks,
  EditorView.theme({
    '.cm-lit': { padding: '0.125rem 0', background: 'var(--selection)' },
    '.cm-part': {
      marginLeft: '0.625rem',
      padding: '0.0625rem 0.4375rem',
      border: '1px solid var(--border)',
      borderRadius: '1rem',
      background: 'var(--bg-subtle)',
      color: 'var(--text-muted)',
      font: '500 0.6875rem var(--font-ui)',
      whiteSpace: 'nowrap',
      cursor: 'pointer',
    },
    '.cm-part::after': { content: 'attr(data-text)' },
    '.cm-part:hover, .cm-part-chosen': {
      borderColor: 'var(--accent-text)',
      background: 'var(--accent-soft)',
      color: 'var(--accent-text)',
    },
  }),
];
