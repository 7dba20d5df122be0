<script lang="ts">
  import { paintSql } from './sql-colours';

  let { sql }: { sql: string } = $props();
</script>

<pre><code {@attach (element) => paintSql(element, sql)}></code></pre>

<style>
  pre {
    margin: 0;
    padding: var(--space-2) var(--space-3);
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--bg);
    font-size: var(--text-xs);
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
</style>
