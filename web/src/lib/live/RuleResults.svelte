<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import type { Rule } from '@streamfiddle/core/rules';
  import { onDestroy, untrack } from 'svelte';
  import Results from '$lib/results/Results.svelte';
  import { FollowedRun } from '$lib/runs/followed-run.svelte';
  import { ruleWorkspace } from './rule-workspace';

  /** Made anew for each of a rule's runs. */
  let { rule, fiddle }: { rule: Rule; fiddle: Fiddle } = $props();

  const KEPT_CHANGES = 20_000;

  const workspace = untrack(() => {
    const own = ruleWorkspace(fiddle, rule.sql);
    const run = FollowedRun.watch(rule.runId);
    run.keptChanges = KEPT_CHANGES;
    own.readOnly = true;
    own.show(run);
    return own;
  });
  onDestroy(() => workspace.close());
</script>

<Results {workspace} only={['table', 'changelog', 'plan', 'chart']} />
<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
<pre role="group" aria-label="The rule’s SQL" tabindex="0">{rule.sql.trim()}</pre>

<style>
  pre {
    flex: none;
    max-height: 25%;
    margin: 0;
    padding: var(--space-2) 0.875rem;
    overflow: auto;
    border-top: 1px solid var(--border);
    background: var(--bg-subtle);
    color: var(--text-muted);
    font-size: var(--text-xs);
  }
</style>
