<script lang="ts">
  import { encode } from 'uqr';

  let { text, label = 'QR code of the link' }: { text: string; label?: string } = $props();

  const code = $derived(encode(text, { ecc: 'M', border: 3 }));
  const path = $derived(
    code.data
      .flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')))
      .join(''),
  );
</script>

<!-- Black on white in either theme: not every camera reads it the other way round. -->
<svg
  role="img"
  aria-label={label}
  viewBox="0 0 {code.size} {code.size}"
  shape-rendering="crispEdges"
>
  <rect width="100%" height="100%" fill="white" />
  <path d={path} fill="black" />
</svg>

<style>
  svg {
    display: block;
    width: 100%;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }
</style>
