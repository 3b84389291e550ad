// Running on, where a run ended before the substance had left.
import { LIMITS } from '../base/limits.ts'
import type { Draft } from '../case/schema.ts'

/** Below an outfall in a pond, no run is ever long enough. */
export const MOST_DOUBLINGS = 4

/** Changes the draft in place. Its releases stay as they are. */
export function doubleDuration(draft: Draft): void {
  draft.duration *= 2
  if (draft.saveEvery && draft.duration / draft.saveEvery > LIMITS.frames) draft.saveEvery *= 2
}
