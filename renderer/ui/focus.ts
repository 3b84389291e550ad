export const isTyping = ({ target }: Event): boolean =>
  target instanceof HTMLTextAreaElement ||
  (target instanceof HTMLInputElement && !['checkbox', 'radio', 'range'].includes(target.type))

/** Leaving a field takes what was typed in it, which must happen before the selection or the scenario changes. */
export function leaveField(): void {
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur()
}

export const dialogIsOpen = (): boolean => document.querySelector('[aria-modal="true"]') !== null
