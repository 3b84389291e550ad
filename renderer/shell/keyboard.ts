// Shortcuts, and the same commands from the desktop's menu.
import { onEvent } from '../host/api.ts'
import { removeSelected } from '../features/editing/reshaping.ts'
import { openPath } from '../state/opening.ts'
import { STEPS } from '../state/steps.ts'
import { useProject } from '../state/store.ts'
import { dialogIsOpen, isTyping, leaveField } from '../ui/focus.ts'
import { COMMANDS, perform, type CommandName } from './commands.ts'

function commandFor({
  key = '',
  ctrlKey,
  metaKey,
  shiftKey,
  altKey,
}: KeyboardEvent): CommandName | undefined {
  const parts = [
    (ctrlKey || metaKey) && 'Ctrl',
    altKey && 'Alt',
    shiftKey && 'Shift',
    key.length === 1 ? key.toUpperCase() : key,
  ]
  const pressed = parts.filter(Boolean).join('+')
  if (pressed === 'Ctrl+Shift+Z') return 'redo'
  return Object.entries(COMMANDS).find(
    ([, command]) => 'keys' in command && command.keys === pressed,
  )?.[0] as CommandName | undefined
}

/** A field with text that is not yet part of the model has its own undo. */
function fieldHasUndo(): boolean {
  const field = document.activeElement
  return !!field?.matches('input, textarea') && !field.closest('[data-settled="true"]')
}

const isHistory = (command: string): boolean => command === 'undo' || command === 'redo'

function onKey(event: KeyboardEvent): void {
  if (dialogIsOpen()) return
  const project = useProject()
  const command = commandFor(event)
  if (command) {
    if (isHistory(command) && fieldHasUndo()) return
    event.preventDefault()
    return void perform(command)
  }
  if (!project.scenario || event.defaultPrevented) return
  const step = event.altKey && !event.ctrlKey && STEPS[Number(event.code.replace('Digit', '')) - 1]
  if (step && !(isTyping(event) && !/^\d$/.test(event.key))) {
    event.preventDefault()
    leaveField()
    project.step = step
  }
  if (isTyping(event) || (event.target as Element).closest?.('[role="combobox"]')) return
  if (event.key === 'Escape') project.selection = null
  if (event.key === 'Delete' || (event.key === 'Backspace' && navigator.platform.startsWith('Mac')))
    removeSelected()
}

export function listenForCommands(): void {
  addEventListener('keydown', onKey)
  onEvent((event) => {
    if (event.type === 'open') void openPath(event.path)
    if (event.type !== 'menu') return
    if (isHistory(event.command) && fieldHasUndo()) document.execCommand(event.command)
    else if (!dialogIsOpen()) void perform(event.command)
  })
}
