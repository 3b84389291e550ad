// The window's one map: where it looks, and what the pointer does on it.
import { defineStore } from 'pinia'
import { computed, onScopeDispose, ref, shallowRef } from 'vue'
import type { Extent } from '../../preload/previews.ts'
import type { Point, TitledChart } from '../../solver/index.ts'
import * as lens from './camera.ts'
import type { Scene } from './scene.ts'

export interface MapEvent {
  at: Point
  screen: Point
  event: MouseEvent
}

export type MapEventType = 'click' | 'dblclick' | 'move' | 'contextmenu'

const listeners = new Set<{ type: MapEventType; handle: (event: MapEvent) => void }>()

/** Listens until the calling component is unmounted. A drag is not a click. */
export function onMapEvent(type: MapEventType, handle: (event: MapEvent) => void): void {
  const listener = { type, handle }
  listeners.add(listener)
  onScopeDispose(() => listeners.delete(listener))
}

export function emitMapEvent(type: MapEventType, event: MapEvent): void {
  for (const listener of [...listeners]) if (listener.type === type) listener.handle(event)
}

export const useMap = defineStore('map', () => {
  const camera = shallowRef<lens.Camera>({ centre: [500, 300], metresPerPixel: 1 })
  const size = shallowRef<Point>([800, 600])
  const element = shallowRef<HTMLElement | null>(null)
  /** What is drawn. */
  const scene = shallowRef<Scene>({})
  /** What stands in for the map of a channel. */
  const charts = shallowRef<TitledChart[]>([])
  /** It is the results, and not a layer of the model. */
  const showsResults = ref(false)
  /** The extent of what is drawn. */
  const content = shallowRef<Extent | null>(null)
  /** While set, the camera keeps this extent in view as the map is resized. */
  const held = shallowRef<Extent | null>(null)
  const pointer = shallowRef<Point | null>(null)
  const cursor = ref<string | null>(null)
  /** The place that `focusOn` last pointed to. */
  const highlight = shallowRef<{ at: Point; count: number } | null>(null)

  const viewport = computed<lens.Viewport>(() => {
    const [width, height] = size.value
    return { ...(held.value ? lens.fitted(held.value, width, height) : camera.value), width, height }
  })
  const metresPerPixel = computed(() => viewport.value.metresPerPixel)

  const toScreen = (point: Point): Point => lens.toScreen(viewport.value, point)
  const toMap = (screen: Point): Point => lens.toMap(viewport.value, screen)

  function eventScreen(event: MouseEvent): Point {
    const under = event.target instanceof Element ? event.target.closest('[data-map]') : null
    const box = (under ?? element.value)?.getBoundingClientRect()
    return [event.clientX - (box?.left ?? 0), event.clientY - (box?.top ?? 0)]
  }
  const eventPoint = (event: MouseEvent): Point => toMap(eventScreen(event))

  function look({ centre, metresPerPixel }: lens.Camera): void {
    camera.value = { centre, metresPerPixel }
    held.value = null
  }
  const pan = (pixels: Point): void => look(lens.panned(viewport.value, pixels))
  const zoom = (factor: number, fixed?: Point): void => look(lens.zoomed(viewport.value, factor, fixed))

  function fit(extent: Extent | null = content.value): void {
    if (extent) held.value = extent
  }

  function focusOn(at: Point): void {
    const whole = content.value && lens.fitted(content.value, ...size.value).metresPerPixel
    look({ centre: [at[0], at[1]], metresPerPixel: Math.min(metresPerPixel.value, (whole ?? Infinity) / 2) })
    highlight.value = { at, count: (highlight.value?.count ?? 0) + 1 }
  }

  return {
    ...{
      scene,
      charts,
      showsResults,
      size,
      element,
      content,
      held,
      pointer,
      cursor,
      highlight,
      viewport,
      metresPerPixel,
    },
    ...{ toScreen, toMap, eventScreen, eventPoint, look, pan, zoom, fit, focusOn },
  }
})
