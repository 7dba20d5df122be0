<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Copy from '@lucide/svelte/icons/copy';
  import Button, { type ButtonSize, type ButtonVariant } from './Button.svelte';
  import { copyText } from './clipboard';
  import { toast } from './toasts.svelte';

  interface Props {
    text: string | (() => string);
    label?: string;
    iconOnly?: boolean;
    variant?: ButtonVariant;
    size?: ButtonSize;
  }

  let { text, label = 'Copy', iconOnly = false, variant, size }: Props = $props();

  const CONFIRM_MS = 1500;
  let copied = $state(false);

  async function copy(): Promise<void> {
    copied = await copyText(typeof text === 'string' ? text : text());
    if (copied) setTimeout(() => (copied = false), CONFIRM_MS);
    else
      toast('The browser did not allow copying. Select the text and copy it.', { tone: 'danger' });
  }
</script>

{#if iconOnly}
  <Button {variant} {size} {label} icon={copied ? Check : Copy} onclick={copy} />
{:else}
  <Button {variant} {size} icon={copied ? Check : Copy} onclick={copy}>{label}</Button>
{/if}
<span class="sr-only" role="status">{copied ? 'Copied' : ''}</span>
