// Which results are on show, at what time.
import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import { nearestFrame, type VariableKind } from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import { inCommonScale, scenarioLabel, useBeside } from './beside.ts'
import { own } from './curves/figures.ts'
import { hasMap, isOfSubstance, variesInTime, type Choice } from './data/frames.ts'
import { useLatest } from './data/latest.ts'
import { loadPicture, type PictureRequest } from './data/picture.ts'
import { followRun, type FinishedRun, type Run } from './data/run.ts'
import { settings, showTab } from './settings.ts'

/** What stands in for a map of maxima until the run has ended. */
const MEANWHILE: Partial<Record<VariableKind, VariableKind>> = { maxLevel: 'level', maxSpeed: 'speed' }

export const isAvailable = (kind: VariableKind, { model, result }: Run): boolean =>
  (!isOfSubstance(kind) || model.substances.length > 0) &&
  (variesInTime(kind) || kind === 'bed' || result !== null)

function kindFor(run: Run): VariableKind {
  const { substances, mesh } = run.model
  const usual = substances.length ? 'concentration' : mesh.kind === 'channel' ? 'speed' : 'depth'
  const kind = settings.kind ?? usual
  const shown = substances.find(({ name }) => name === settings.substance) ?? substances[0]
  if (isAvailable(kind, run) && (!isOfSubstance(kind) || hasMap(shown, kind))) return kind
  return isOfSubstance(kind) ? usual : (MEANWHILE[kind] ?? 'depth')
}

/** The end, unless there are values to compare with at another time, or the plume has gone by then. */
function tellingTime({ model, result }: Run, substance: number): number {
  const compared = model.observations.flatMap((each) => (each.kind === 'profile' ? [each.time] : []))
  if (compared.length) return Math.max(...compared)
  for (const gauge of result?.curves.gauges ?? []) {
    const { times, values } = gauge.substances[substance] ?? {}
    const peak = values?.reduce((best, value, i) => (value > values[best] ? i : best), 0)
    if (values && values.at(-1)! < 0.2 * values[peak]) return times[peak]
  }
  const mass = own(result?.summary.substances, model.substances[substance]?.name)?.mass
  if (!mass || mass.final >= 0.2 * (mass.initial + mass.in)) return model.duration
  // No gauge saw it go, so it is shown when all of it has just been released.
  const ends = model.sources
    .filter((source) => source.kind === 'mass' && source.mass[substance] > 0)
    .map(({ end }) => end)
  return (ends.length && model.frameTimes.find((time) => time > Math.max(...ends))) || model.duration
}

export const useResults = defineStore('results', () => {
  const project = useProject()
  const { run, served, problem: runProblem } = followRun()
  const finished = computed(() => (run.value?.result ? (run.value as FinishedRun) : null))
  const inResultSteps = computed(() => ['sources', 'run', 'results', 'report'].includes(project.step))

  const others = computed(
    () =>
      project.info?.scenarios.filter(
        (each) => each.results === 'complete' && each.id !== project.scenario?.id,
      ) ?? [],
  )
  const substance = computed(() =>
    Math.max(0, run.value?.model.substances.findIndex(({ name }) => name === settings.substance) ?? 0),
  )
  const choice = computed((old?: Choice): Choice => {
    const other = others.value.find(({ id }) => id === settings.minus)
    const minus = other && { id: other.id, runId: other.runId, name: scenarioLabel(other) }
    const next = { kind: run.value ? kindFor(run.value) : 'depth', substance: substance.value, minus }
    return old && JSON.stringify(old) === JSON.stringify(next) ? old : next
  })

  /** The map keeps up with a run that the user has started, until they choose a time. */
  const following = shallowRef(false)
  // An observation that has just been added is shown.
  watch(
    () => [project.scenario?.id, project.draft?.observations?.length ?? 0],
    ([id, count], [idBefore, countBefore]) => {
      if (id !== idBefore || count! <= countBefore!) return
      settings.observation = count! - 1
      settings.side = 'checks'
      showTab('observations')
    },
  )
  watch(
    () => project.running,
    (running) => (following.value = running && !project.replaying),
  )
  const usualTime = computed(() => (run.value ? tellingTime(run.value, substance.value) : 0))
  const frame = computed(() => {
    const times = run.value?.times ?? [0]
    if (following.value && !finished.value) return times.length - 1
    return nearestFrame(times, settings.time ?? usualTime.value)
  })
  const time = computed(() => run.value?.times[frame.value] ?? 0)

  function seek(seconds: number): void {
    following.value = false
    settings.time = seconds
  }

  function goTo(index: number): void {
    const times = run.value?.times
    if (times) seek(times[Math.max(0, Math.min(times.length - 1, index))])
  }

  const request = computed((): PictureRequest | null => {
    if (!run.value) return null
    const isMap = run.value.model.mesh.kind === 'triangles'
    return {
      run: run.value,
      choice: choice.value,
      frame: variesInTime(choice.value.kind) ? frame.value : 0,
      withVelocity: isMap && (settings.arrows || settings.traces),
      withParticles: isMap && settings.particles,
    }
  })
  const pictures = useLatest(
    () => request.value && (served.value && inResultSteps.value ? request.value : undefined),
    loadPicture,
  )
  const beside = useBeside(
    () => request.value,
    () => time.value,
    () => served.value && inResultSteps.value,
  )
  const [first, second] = [pictures.value, beside.picture]

  return {
    ...{ run, finished, served, inResultSteps, others, substance, choice, frame, time, request, seek, goTo },
    picture: computed(() => first.value && inCommonScale(first.value, second.value)),
    besidePicture: computed(() => second.value && inCommonScale(second.value, first.value)),
    besideRequest: beside.request,
    besideProblem: beside.problem,
    loading: computed(() => pictures.busy.value || beside.busy.value),
    problem: computed(() => runProblem.value ?? pictures.problem.value),
  }
})
