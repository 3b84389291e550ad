// The timeline's keys work anywhere in the window, except where they already mean something.
import { onScopeDispose } from 'vue'
import { useProject } from '../../../state/store.ts'
import { useResults } from '../store.ts'
import { dialogIsOpen, isTyping } from '../../../ui/focus.ts'
import type { Playback } from './playback.ts'

const LISTS = '[role=combobox], [role=menu]'
const OPEN_LIST = '.n-base-selection--active'
const PRESSABLE = 'button, a, summary, [role=checkbox], [role=radio], [role=switch], [role=combobox]'
const HAS_ARROWS = '[role=tab], [role=radio], [role=slider], [role=separator], input:not([data-timeline])'

const within = ({ target }: Event, selector: string): boolean =>
  target instanceof Element && !!target.closest(selector)

const isFree = (event: KeyboardEvent): boolean =>
  !(
    event.defaultPrevented ||
    event.ctrlKey ||
    event.metaKey ||
    event.altKey ||
    isTyping(event) ||
    dialogIsOpen()
  )

export function useTimelineKeys({ toggle, goTo }: Playback): void {
  const results = useResults()
  /** Space presses a control that was reached with Tab. One that was only clicked last has no claim to it. */
  let tabbed = false

  function onSpace(event: KeyboardEvent): void {
    if (useProject().tool) return
    if (event.key === 'Tab') tabbed = true
    if (
      event.key !== ' ' ||
      !isFree(event) ||
      within(event, OPEN_LIST) ||
      (tabbed && within(event, PRESSABLE))
    )
      return
    event.preventDefault()
    event.stopPropagation()
    if (event.type === 'keydown' && !event.repeat) toggle()
  }

  function onKey(event: KeyboardEvent): void {
    if (!isFree(event) || within(event, LISTS)) return
    const stride = event.shiftKey ? 10 : 1
    const key = within(event, HAS_ARROWS) && event.key.length > 1 ? '' : event.key
    if (key === 'ArrowLeft' || key === ',') goTo(results.frame - stride)
    else if (key === 'ArrowRight' || key === '.') goTo(results.frame + stride)
    else if (key === 'Home') goTo(0)
    else if (key === 'End') goTo(Infinity)
    else return
    event.preventDefault()
  }

  const listening = new AbortController()
  const { signal } = listening
  addEventListener('keydown', onKey, { signal })
  for (const type of ['keydown', 'keyup'] as const) addEventListener(type, onSpace, { signal, capture: true })
  addEventListener('pointerdown', () => (tabbed = false), { signal, capture: true })
  onScopeDispose(() => listening.abort())
}
