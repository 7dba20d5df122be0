<script lang="ts" module>
  export type Tone = 'info' | 'success' | 'warning' | 'danger';
</script>

<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';

  let { tone }: { tone: Tone } = $props();

  const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert };
  const Icon = $derived(ICONS[tone]);
</script>

<span style:color="var(--{tone === 'info' ? 'text-muted' : tone})"><Icon /></span>

<style>
  span {
    display: flex;
    align-items: center;
    height: 1.5em;
  }
</style>
