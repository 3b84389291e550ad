// Charts along the same axis share their zoom, and find it again after they have been out of view.
import { shallowReactive } from 'vue'

/** In per cent of the axis. */
export interface Zoom {
  start: number
  end: number
}

export const WHOLE: Zoom = { start: 0, end: 100 }

export const zooms = shallowReactive(new Map<string, Zoom>())
