import { shallowRef } from 'vue'

const SLACK_PIXELS = 3

/** True from a press until its release. */
export const dragging = shallowRef(false)

export interface DragHandlers {
  move(event: PointerEvent): void
  /** `click` where the pointer hardly moved, `cancel` on Escape. */
  end(how: 'drop' | 'click' | 'cancel'): void
}

/** Follows the pointer from a press until it is let go. */
export function drag(press: PointerEvent, { move, end }: DragHandlers): void {
  const listening = new AbortController()
  const options = { signal: listening.signal, capture: true }
  let moved = false
  dragging.value = true

  function finish(how: Parameters<typeof end>[0]): void {
    listening.abort()
    dragging.value = false
    end(how)
  }

  addEventListener(
    'pointermove',
    (event) => {
      moved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > SLACK_PIXELS
      if (moved) move(event)
    },
    options,
  )
  addEventListener('pointerup', () => finish(moved ? 'drop' : 'click'), options)
  addEventListener('pointercancel', () => finish('cancel'), options)
  addEventListener(
    'keydown',
    (event) => {
      if (event.key !== 'Escape') return
      event.stopPropagation()
      finish('cancel')
    },
    options,
  )
}
