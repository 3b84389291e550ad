// Mouse, touch and keyboard on the map.
import type { Point } from '../../solver/index.ts'
import { emitMapEvent, useMap, type MapEventType } from './store.ts'

/** A press that moves fewer pixels than this is a click. */
const CLICK_SLACK = 4
const KEY_PAN = 80
export const ZOOM_STEP = 1.5

export const PAN_KEYS = new Map<string, Point>([
  ['ArrowLeft', [KEY_PAN, 0]],
  ['ArrowRight', [-KEY_PAN, 0]],
  ['ArrowUp', [0, KEY_PAN]],
  ['ArrowDown', [0, -KEY_PAN]],
])

type Handlers = { [Type in keyof HTMLElementEventMap]?: (event: HTMLElementEventMap[Type]) => void }

export function mapGestures(): Handlers {
  const map = useMap()
  const presses = new Map<number, Point>()
  let dragged = false
  let pressedHere = false

  function emit(type: MapEventType, event: MouseEvent): void {
    emitMapEvent(type, { at: map.eventPoint(event), screen: map.eventScreen(event), event })
  }

  function drag(event: PointerEvent, from: Point): void {
    const to = map.eventScreen(event)
    if (!dragged && Math.hypot(to[0] - from[0], to[1] - from[1]) < CLICK_SLACK) return
    if (!dragged) (event.currentTarget as Element).setPointerCapture(event.pointerId)
    dragged = true
    presses.set(event.pointerId, to)
    const other = [...presses].find(([id]) => id !== event.pointerId)?.[1]
    if (!other) return map.pan([to[0] - from[0], to[1] - from[1]])
    const gap = ([x, y]: Point): number => Math.hypot(x - other[0], y - other[1]) || 1
    map.zoom(gap(to) / gap(from), map.toMap(other))
  }

  const release = (event: PointerEvent): void => void presses.delete(event.pointerId)

  return {
    pointerdown(event) {
      if (event.button > 1) return
      dragged = false
      pressedHere = true
      presses.set(event.pointerId, map.eventScreen(event))
    },
    pointermove(event) {
      if (event.buttons === 0) release(event)
      const from = presses.get(event.pointerId)
      if (from) drag(event, from)
      map.pointer = map.eventPoint(event)
      emit('move', event)
    },
    pointerup: release,
    pointercancel: release,
    pointerleave: () => (map.pointer = null),
    click(event) {
      if (pressedHere && !dragged) emit('click', event)
      pressedHere = false
    },
    dblclick: (event) => emit('dblclick', event),
    contextmenu(event) {
      event.preventDefault()
      emit('contextmenu', event)
    },
    wheel(event) {
      event.preventDefault()
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * 33
      map.zoom(2 ** (-Math.max(-300, Math.min(300, pixels)) / 350), map.eventPoint(event))
    },
    keydown(event) {
      if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey || event.altKey) return
      const step = PAN_KEYS.get(event.key)
      if (step) map.pan(step)
      else if (event.key === '+' || event.key === '=') map.zoom(ZOOM_STEP)
      else if (event.key === '-') map.zoom(1 / ZOOM_STEP)
      else if (event.key === '0') map.fit()
      else return
      event.preventDefault()
    },
  }
}
