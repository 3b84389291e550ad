// The timeline's keys work anywhere in the window, except where they already mean something.
import { onScopeDispose } from 'vue'
import { useResults } from '../store.ts'
import { dialogIsOpen, isTyping } from '../../../ui/focus.ts'
import type { Playback } from './playback.ts'

const LISTS = '[role=combobox], [role=menu]'
const PRESSABLE = 'button, a, summary, [role=checkbox], [role=radio], [role=switch]'
const HAS_ARROWS = '[role=tab], [role=radio], [role=slider], [role=separator], input:not([data-timeline])'

export function useTimelineKeys({ toggle, goTo }: Playback): void {
  const results = useResults()

  function onKey(event: KeyboardEvent): void {
    const within = (selector: string): boolean =>
      event.target instanceof Element && !!event.target.closest(selector)
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return
    if (isTyping(event) || dialogIsOpen() || within(LISTS)) return
    const stride = event.shiftKey ? 10 : 1
    const key = within(HAS_ARROWS) && event.key.length > 1 ? '' : event.key
    if (key === ' ' && !within(PRESSABLE)) toggle()
    else if (key === 'ArrowLeft' || key === ',') goTo(results.frame - stride)
    else if (key === 'ArrowRight' || key === '.') goTo(results.frame + stride)
    else if (key === 'Home') goTo(0)
    else if (key === 'End') goTo(Infinity)
    else return
    event.preventDefault()
  }

  addEventListener('keydown', onKey)
  onScopeDispose(() => removeEventListener('keydown', onKey))
}
