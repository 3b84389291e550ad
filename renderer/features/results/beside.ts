// A second map beside the first: another scenario, another quantity, or both, at the same moment.
import { computed, type ComputedRef } from 'vue'
import type { ScenarioInfo } from '../../../preload/api.ts'
import { formatDuration, markedName, nearestFrame, valueRange, type Problem } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import { isOfSubstance, variesInTime } from './data/frames.ts'
import { useLatest } from './data/latest.ts'
import { otherRun, substanceIn } from './data/other-run.ts'
import { loadPicture, type Picture, type PictureRequest } from './data/picture.ts'
import { settings } from './settings.ts'

export interface BesideRequest {
  /** What the first map shows. */
  first: PictureRequest
  scenario: ScenarioInfo
  kind: PictureRequest['choice']['kind'] | null
  time: number
}

export interface Beside {
  request: ComputedRef<BesideRequest | null>
  picture: ComputedRef<Picture | null>
  problem: ComputedRef<Problem | null>
  busy: ComputedRef<boolean>
}

export const scenarioLabel = ({ draft, outOfDate }: ScenarioInfo): string => markedName(draft.name, outOfDate)

export async function loadBeside({ first, scenario, kind: chosen, time }: BesideRequest): Promise<Picture> {
  const kind = chosen ?? first.choice.kind
  const run = scenario.id === first.run.scenario ? first.run : await otherRun(scenario, first.run)
  if (run?.model.mesh.kind !== 'triangles') throw new Error('This scenario has no map.')
  const substance = substanceIn(run, first.run, first.choice.substance)
  if (substance < 0 && isOfSubstance(kind)) throw new Error('This scenario does not have that substance.')
  const moves = variesInTime(kind)
  if (moves && time > run.model.duration)
    throw new Error(`This scenario ended at ${formatDuration(run.model.duration)}.`)
  const choice = { kind, substance: Math.max(0, substance) }
  return loadPicture({ ...first, run, choice, frame: moves ? nearestFrame(run.times, time) : 0 })
}

/** Two maps of one quantity are only comparable in one scale of colours. */
export function inCommonScale(picture: Picture, other: Picture | null): Picture {
  const alike = other?.choice.kind === picture.choice.kind && !other.choice.minus && !picture.choice.minus
  if (!alike) return picture
  return {
    ...picture,
    range: valueRange([picture.range, other.range].flatMap((range) => (range ? [range.min, range.max] : []))),
  }
}

/** `isServed` is false while the first map's results are being replaced. */
export function useBeside(
  first: () => PictureRequest | null,
  time: () => number,
  isServed: () => boolean,
): Beside {
  const project = useProject()
  const request = computed((): BesideRequest | null => {
    const scenario = project.info?.scenarios.find(
      ({ id, results }) => id === settings.beside && results === 'complete',
    )
    const shown = first()
    if (!scenario || shown?.run.model.mesh.kind !== 'triangles') return null
    return { first: shown, scenario, kind: settings.besideKind, time: time() }
  })
  const loaded = useLatest(() => request.value && (isServed() ? request.value : undefined), loadBeside)
  return {
    request,
    picture: computed(() => loaded.value.value),
    problem: computed(() => loaded.problem.value),
    busy: computed(() => loaded.busy.value),
  }
}
