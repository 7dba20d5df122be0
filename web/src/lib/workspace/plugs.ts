import type { Extension } from '@codemirror/state';
import type { Panel } from '@streamfiddle/core/fiddles';
import type { Component } from 'svelte';
import type { Workspace } from './workspace.svelte';

// The places where features plug into the workspace. Each part loads when it is first shown.

export interface Plug {
  load: () => Promise<{ default: Component<{ workspace: Workspace }> }>;
}

export interface TabPlug extends Plug {
  id: string;
  label: string;
}

export interface EditorPlug {
  load: () => Promise<{ editorExtension: (workspace: Workspace, panel: Panel) => Extension }>;
}

/** After Table and Changelog. */
export const RESULT_TABS: TabPlug[] = [
  { id: 'timeline', label: 'Timeline', load: () => import('$lib/timeline/TimelineTab.svelte') },
  { id: 'plan', label: 'Plan', load: () => import('$lib/plan/PlanTab.svelte') },
  { id: 'chart', label: 'Chart', load: () => import('$lib/chart/ChartTab.svelte') },
  { id: 'compare', label: 'Compare', load: () => import('$lib/compare/CompareTab.svelte') },
];

/** After Schema. */
export const INPUT_TABS: TabPlug[] = [
  { id: 'data', label: 'Data', load: () => import('$lib/data/DataTab.svelte') },
];

/** Below the results, once there is a run. */
export const RESULT_STRIPS: Plug[] = [{ load: () => import('$lib/timeline/RunStrip.svelte') }];

/** At the end of the results' bar, once there is a result or an error. */
export const RESULT_ACTIONS: Plug[] = [
  { load: () => import('$lib/messages/SinkButton.svelte') },
  { load: () => import('$lib/export/ExportMenu.svelte') },
];

export const EDITOR_PLUGINS: EditorPlug[] = [
  { load: () => import('$lib/language/editor-extension') },
  { load: () => import('$lib/debugger/editor-marks.svelte') },
];
