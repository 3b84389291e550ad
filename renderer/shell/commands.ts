// What the toolbar, the menus and the keyboard can ask for.
import { shallowRef } from 'vue'
import { importAnything } from '../features/import/importing.ts'
import { chooseAndOpen, closeProject, newProject, save, saveAs } from '../state/opening.ts'
import * as scenarios from '../features/scenarios/actions.ts'
import { useProject } from '../state/store.ts'
import { leaveField } from '../ui/focus.ts'
import type { Action } from '../ui/menu.ts'

interface Command {
  label: string
  /** "Ctrl" is the Command key on a Mac. */
  keys?: string
  /** Default: whenever there is a scenario. */
  enabled?(project: ReturnType<typeof useProject>): unknown
  run(): unknown
}

export const openDialog = shallowRef<'examples' | 'export' | 'scenario' | 'shortcuts' | null>(null)

const always = (): boolean => true
const inProject: Command['enabled'] = (project) => project.info
const idle: Command['enabled'] = (project) => project.scenario && !project.running

export const COMMANDS = {
  new: { label: 'New project', keys: 'Ctrl+N', enabled: always, run: newProject },
  open: { label: 'Open…', keys: 'Ctrl+O', enabled: always, run: chooseAndOpen },
  examples: { label: 'Examples…', enabled: always, run: () => (openDialog.value = 'examples') },
  save: { label: 'Save', keys: 'Ctrl+S', enabled: inProject, run: save },
  saveAs: { label: 'Save as…', keys: 'Ctrl+Shift+S', enabled: inProject, run: saveAs },
  close: { label: 'Close project', enabled: inProject, run: closeProject },
  import: { label: 'Import…', keys: 'Ctrl+I', run: () => importAnything() },
  export: {
    label: 'Export…',
    keys: 'Ctrl+E',
    enabled: (p) => p.built?.mesh,
    run: () => (openDialog.value = 'export'),
  },
  report: { label: 'Report…', run: () => (useProject().step = 'report') },
  undo: { label: 'Undo', keys: 'Ctrl+Z', enabled: (p) => p.nextUndo, run: () => useProject().undo() },
  redo: { label: 'Redo', keys: 'Ctrl+Y', enabled: (p) => p.nextRedo, run: () => useProject().redo() },
  run: { label: 'Run', keys: 'Ctrl+Enter', enabled: idle, run: scenarios.runScenario },
  runAll: { label: 'Run all scenarios', keys: 'Ctrl+Shift+Enter', enabled: idle, run: scenarios.runAll },
  duplicate: { label: 'Duplicate scenario', keys: 'Ctrl+D', run: scenarios.duplicateScenario },
  extend: { label: 'New scenario that extends this', run: scenarios.extendScenario },
  addScenario: { label: 'New empty scenario', enabled: inProject, run: scenarios.addScenario },
  describe: { label: 'Rename or describe…', keys: 'F2', run: () => (openDialog.value = 'scenario') },
  deleteResults: {
    label: 'Delete results…',
    enabled: (p) => p.scenario && p.scenario.results !== 'none',
    run: scenarios.deleteResults,
  },
  deleteScenario: {
    label: 'Delete scenario…',
    enabled: (p) => p.info && p.info.scenarios.length > 1,
    run: scenarios.deleteScenario,
  },
  shortcuts: {
    label: 'Keyboard shortcuts',
    keys: 'F1',
    enabled: always,
    run: () => (openDialog.value = 'shortcuts'),
  },
} satisfies Record<string, Command>

export type CommandName = keyof typeof COMMANDS

export const shownKeys = (keys: string): string =>
  navigator.platform.startsWith('Mac')
    ? keys.replace('Ctrl+Y', 'Ctrl+Shift+Z').replace('Ctrl', '⌘').replace('Alt', '⌥')
    : keys

export function action(name: CommandName): Action {
  const { label, keys, enabled = (project) => project.scenario, run }: Command = COMMANDS[name]
  return { label, keys: keys && shownKeys(keys), disabled: !enabled(useProject()), run }
}

export async function perform(name: CommandName): Promise<void> {
  if (name !== 'undo' && name !== 'redo') leaveField()
  const { disabled, run } = action(name)
  if (!disabled) await run()
}
