<script lang="ts">
  import Contrast from '@lucide/svelte/icons/contrast';
  import Menu, { type MenuAction } from '$lib/ui/Menu.svelte';
  import { appearance, type TextSize, type Theme } from './appearance.svelte';

  function themeItem(theme: Theme, label: string): MenuAction {
    const checked = appearance.choices.theme === theme;
    return { label, checked, onselect: () => appearance.choose({ theme }) };
  }

  function sizeItem(size: TextSize, label: string): MenuAction {
    const checked = appearance.choices.size === size;
    return { label, checked, onselect: () => appearance.choose({ size }) };
  }
</script>

<Menu
  label="Appearance"
  icon={Contrast}
  iconOnly
  align="end"
  items={[
    { heading: 'Theme' },
    themeItem('system', 'System'),
    themeItem('light', 'Light'),
    themeItem('dark', 'Dark'),
    { heading: 'Text size' },
    sizeItem('normal', 'Normal'),
    sizeItem('large', 'Projector'),
  ]}
/>
