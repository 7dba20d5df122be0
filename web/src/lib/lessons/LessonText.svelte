<script lang="ts">
  import './code-block.css';
  import { paintSql } from './sql-colours';

  /** `html` must come from the server's `renderProse`, which lets no markup of a lesson's through. */
  let { html, inline = false }: { html: string; inline?: boolean } = $props();

  function paintBlocks(element: Element): void {
    for (const code of element.querySelectorAll('code.language-sql')) {
      paintSql(code, code.textContent);
    }
  }
</script>

{#key html}
  <svelte:element
    this={inline ? 'span' : 'div'}
    class={{ 'lesson-text': !inline }}
    {@attach paintBlocks}
  >
    <!-- eslint-disable-next-line svelte/no-at-html-tags -->
    {@html html}
  </svelte:element>
{/key}

<style>
  .lesson-text {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.75em;
    line-height: 1.6;
    overflow-wrap: break-word;
  }

  .lesson-text :global {
    ul,
    ol {
      display: grid;
      gap: 0.3em;
      margin: 0;
      padding-left: 1.3em;
    }

    :not(pre) > code {
      display: inline-block;
      max-width: 100%;
      background: var(--bg-active);
      font-size: 0.88em;
      line-height: 1.35;
    }

    table {
      border-collapse: collapse;
      font-size: var(--text-sm);
    }

    th,
    td {
      padding: var(--space-1) var(--space-2) var(--space-1) 0;
      border-bottom: 1px solid var(--border);
      text-align: left;
      vertical-align: top;
    }

    blockquote {
      margin: 0;
      padding-left: var(--space-3);
      border-left: 2px solid var(--border-strong);
    }

    h3,
    h4 {
      font-size: 1em;
    }
  }
</style>
