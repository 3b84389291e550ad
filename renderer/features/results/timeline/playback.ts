// Playing the frames. It keeps to the clock, and skips frames that cannot be fetched and drawn in time.
import { onScopeDispose, shallowRef, watch, type ShallowRef } from 'vue'
import { useProject } from '../../../state/store.ts'
import { variesInTime } from '../data/frames.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'

export const FRAMES_A_SECOND = 8
export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8]
/** A slow machine plays slowly rather than in leaps. */
const LONGEST_STRIDE_S = 0.25

export interface Playback {
  playing: ShallowRef<boolean>
  toggle(): void
  goTo(frame: number): void
}

export function usePlayback(): Playback {
  const results = useResults()
  const project = useProject()
  const playing = shallowRef(false)
  const lastFrame = (): number => (results.run?.times.length ?? 1) - 1
  let request = 0
  let shownAt = 0
  let owed = 0

  function tick(now: number): void {
    request = requestAnimationFrame(tick)
    if (results.loading) return
    owed += Math.max(0, Math.min(LONGEST_STRIDE_S, (now - shownAt) / 1000)) * FRAMES_A_SECOND * settings.speed
    shownAt = now
    if (owed < 1) return
    if (results.frame < lastFrame()) results.goTo(results.frame + Math.floor(owed))
    else if (!project.running) playing.value = false
    owed %= 1
  }

  function toggle(): void {
    if (!playing.value) {
      if (!variesInTime(results.choice.kind)) settings.kind = null
      if (results.frame === lastFrame()) results.goTo(0)
    }
    playing.value = !playing.value
  }

  watch(playing, (on) => {
    cancelAnimationFrame(request)
    shownAt = performance.now()
    owed = 0
    if (on) request = requestAnimationFrame(tick)
  })
  onScopeDispose(() => cancelAnimationFrame(request))

  function goTo(frame: number): void {
    playing.value = false
    results.goTo(frame)
  }

  return { playing, toggle, goTo }
}
