// Playing the frames. It keeps to the clock, and skips frames that cannot be fetched and drawn in time.
import { computed, onScopeDispose, shallowRef, watch, type ComputedRef, type ShallowRef } from 'vue'
import type { VariableKind } from '../../../../solver/index.ts'
import { useProject } from '../../../state/store.ts'
import { variesInTime } from '../data/frames.ts'
import type { Run } from '../data/run.ts'
import { mapMoves } from '../export/pictures.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'

export const FRAMES_A_SECOND = 8
export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8]
/** A slow machine plays slowly rather than in leaps. */
const LONGEST_STRIDE_S = 0.25

export interface Playback {
  playing: ShallowRef<boolean>
  /** Why there is nothing to play, if there is not. */
  standstill: ComputedRef<string | undefined>
  toggle(): void
  goTo(frame: number): void
}

export function usePlayback(): Playback {
  const results = useResults()
  const project = useProject()
  const playing = shallowRef(false)
  const lastFrame = (): number => (results.run?.times.length ?? 1) - 1
  const standstill = computed((): string | undefined => {
    if (!mapMoves()) return 'This map has no time.'
    const { run, choice, picture, besidePicture } = results
    const isHeld = (of: Run | null, kind: VariableKind): boolean =>
      !variesInTime(kind) || (Boolean(of?.model.flow.steady) && kind !== 'concentration')
    const held =
      isHeld(run, choice.kind) && (!besidePicture || isHeld(besidePicture.run, besidePicture.choice.kind))
    return held && !picture?.choice.minus ? 'The flow is steady, so this map does not move.' : undefined
  })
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
    if (standstill.value) return
    if (!playing.value && results.frame === lastFrame()) results.goTo(0)
    playing.value = !playing.value
  }

  watch(standstill, (reason) => reason && (playing.value = false))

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

  return { playing, standstill, toggle, goTo }
}
