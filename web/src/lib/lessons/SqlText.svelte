<script lang="ts">
  import './code-block.css';
  import { paintSql } from './sql-colours';

  let { sql }: { sql: string } = $props();
</script>

<pre class="code-block"><code {@attach (element) => paintSql(element, sql)}></code></pre>
