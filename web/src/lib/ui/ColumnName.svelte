<script lang="ts">
  /** The two lines of a column's heading. */
  let { name, type }: { name: string; type: string } = $props();
</script>

<span class="name">{name}</span>
<span class="type">{type}</span>

<style>
  span {
    display: block;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .name {
    font-weight: 600;
  }

  .type {
    /* Keeps its line while the type is still unknown, so that the rows do not jump. */
    min-height: 1lh;
    color: var(--text-muted);
    font-size: 0.6875rem;
  }
</style>
