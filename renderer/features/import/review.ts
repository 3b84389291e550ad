// The state of one import: the file is read again after each answer, and copied in when the user agrees.
import { computed, onScopeDispose, shallowRef, watch } from 'vue'
import type { Inspection } from '../../../preload/previews.ts'
import { isManningRange, type Problem } from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useProject } from '../../state/store.ts'
import { problemOf } from '../../ui/notices.ts'
import { extensionOf, folderOf, stemOf } from '../../ui/paths.ts'
import { tasks } from '../../ui/tasks.ts'
import { copyIntoProject, type ImportRequest } from './importing.ts'
import { HOLDINGS, KIND_NAMES, mayHold, referenceFor, type Reference } from './kinds.ts'
import { NO_OFFERS, withOffers } from './options.ts'
import type { Imported, Purpose } from './purposes.ts'

async function boundaryFileBeside(path: string): Promise<{ name: string; path: string } | undefined> {
  const { entries } = await api.listFolder(folderOf(path))
  return entries.find(({ name }) => extensionOf(name) === 'cli' && stemOf(name) === stemOf(path))
}

/** Reads the copy as the model will, so that a file that does not suit its purpose is refused here. */
async function tryOut(purpose: Purpose, reference: Reference): Promise<Pick<Imported, 'geometry'>> {
  const draft = useProject().draft!
  if ((purpose.holds === 'series' || purpose.holds === 'rating') && purpose.quantity)
    await api.readSeries(draft, reference, purpose.quantity)
  if (purpose.holds !== 'shapes') return {}
  const geometry = await api.readGeometry(draft, reference)
  if (purpose.needsLines && geometry.lines.length === 0)
    throw new Error('This file has no open lines to make sections or structures of.')
  return { geometry }
}

/** Once the model has a mesh, another may be a result to start from; once it has a bed, points may be observations. */
function isPlain({ holds }: Purpose, { kind }: Inspection): boolean {
  const { mesh, bed } = useProject().draft!
  if (holds === 'shapes' || holds === 'mesh') return !mesh
  if (kind === 'points') return bed === undefined && useProject().scenario!.results === 'none'
  return holds !== 'series' && holds !== 'rating'
}

const looksLikeRoughness = (found?: Inspection): boolean =>
  found?.kind === 'raster' && isManningRange(found.bed.min, found.bed.max)

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a bundle of refs for one dialog
export function useReview({ path, purposes, waiting, answer }: ImportRequest) {
  const reference = shallowRef<Reference>({ file: path })
  const inspection = shallowRef<Inspection>()
  const problem = shallowRef<Problem>()
  const offers = shallowRef(NO_OFFERS)
  const busy = shallowRef(false)
  const chosen = shallowRef<Purpose>()
  const boundaryFile = shallowRef<{ name: string; path: string }>()
  const withBoundaryFile = shallowRef(true)
  const forAll = shallowRef(false)
  /** How many of the waiting files have been read, while they are taken with this one. */
  const taken = shallowRef<number | null>(null)
  let turn = 0
  onScopeDispose(() => turn++)

  /** Only the latest piece of work counts. */
  async function attempt<T>(work: () => Promise<T>, done: (value?: T) => void): Promise<void> {
    const mine = ++turn
    busy.value = true
    const result = await work().then(
      (value) => ({ value, fault: undefined }),
      (error: unknown) => ({ value: undefined, fault: problemOf(error) }),
    )
    if (mine !== turn) return
    busy.value = false
    problem.value = result.fault
    done(result.value)
  }

  watch(
    reference,
    (asked) =>
      attempt(
        () => api.inspectFile(asked),
        (found) => {
          inspection.value = found
          if (found) offers.value = withOffers(offers.value, found)
        },
      ),
    { immediate: true },
  )
  boundaryFileBeside(path).then(
    (found) => (boundaryFile.value = found),
    () => {},
  )

  const fitting = computed(() => {
    const found = inspection.value
    if (!found) return []
    const allowed = purposes.filter(({ only }) => !only || only === found.kind)
    const exact = allowed.filter(({ holds }) => HOLDINGS[holds].kinds.includes(found.kind))
    return [
      ...new Set([...exact, ...allowed.filter(({ holds }) => mayHold(holds, found, extensionOf(path)))]),
    ]
  })

  // A series or a shape can be for many things, and a wrong guess would change the model, so only a plain case is chosen.
  const purpose = computed(() => {
    if (chosen.value && fitting.value.includes(chosen.value)) return chosen.value
    const open = fitting.value.filter(({ unavailable }) => !unavailable)
    const first = open[0]
    if (looksLikeRoughness(inspection.value) && purposes.length > 2)
      return open.find(({ quantity, holds }) => quantity === 'friction' && holds === 'values')
    if (open.length <= 1 && purposes.length <= 2) return first
    if (!first || !HOLDINGS[first.holds].kinds.includes(inspection.value!.kind)) return undefined
    return isPlain(first, inspection.value!) || open.length === 1 ? first : undefined
  })

  const doubt = computed((): Problem | undefined =>
    purpose.value?.quantity === 'bed' && looksLikeRoughness(inspection.value)
      ? {
          cause: 'These values look like Manning’s n, and not like heights.',
          remedy: 'Import the file as the friction, if that is what it holds.',
        }
      : undefined,
  )

  const misfit = computed((): Problem | undefined => {
    if (!inspection.value || fitting.value.length > 0) return undefined
    const wanted = [...new Set(purposes.flatMap(({ holds, only }) => only ?? HOLDINGS[holds].kinds))].map(
      (kind) => KIND_NAMES[kind],
    )
    return {
      cause: `This file holds ${KIND_NAMES[inspection.value.kind]}.`,
      remedy: `Choose one with ${wanted.join(' or ')}.`,
    }
  })

  /** The waiting files that could go the same way. A mesh, an outline or a series would only replace the one before. */
  const similar = computed(() => {
    const { holds, step } = purpose.value ?? {}
    const addsUp = holds === 'values' || (holds === 'shapes' && step !== 'mesh')
    return addsUp ? waiting.filter((other) => extensionOf(other) === extensionOf(path)) : []
  })

  async function take(use: Purpose, file: string, found: Inspection): Promise<Imported> {
    const copy = referenceFor(use.holds, { ...reference.value, file: await copyIntoProject(file) })
    return { ...(await tryOut(use, copy)), inspection: found, reference: copy }
  }

  /** A file that is of another kind, or has a fault or a question of its own, is left for its own dialog. */
  async function takeSimilar(
    use: Purpose,
    { kind, problems = [] }: Inspection,
  ): Promise<Map<string, Imported>> {
    const [alike, mine] = [new Map<string, Imported>(), turn]
    const asked = problems.map(({ question }) => question?.key)
    for (const [i, file] of forAll.value ? similar.value.entries() : []) {
      if (mine !== turn) break
      taken.value = i
      const found = await api.inspectFile({ ...reference.value, file }).catch(() => undefined)
      if (
        found?.kind !== kind ||
        found.problems?.some(({ question }) => question && !asked.includes(question.key))
      )
        continue
      await take(use, file, found).then(
        (imported) => alike.set(file, imported),
        () => {},
      )
    }
    return alike
  }

  function accept(): Promise<void> {
    const [use, found] = [purpose.value!, inspection.value!]
    const cli = use.holds === 'mesh' && withBoundaryFile.value ? boundaryFile.value?.path : undefined
    return attempt(
      async () => ({
        ...(await take(use, path, found)),
        purpose: use,
        boundaryFile: cli && (await copyIntoProject(cli)),
        alike: await takeSimilar(use, found),
      }),
      (outcome) => outcome && answer(outcome),
    )
  }

  function cancel(all = true): void {
    // Jobs are cancelled together, and a report or an export must not be lost with a preview.
    if (busy.value && tasks.value.length === 0) void api.cancel('jobs')
    answer(all ? 'cancel all' : null)
  }

  return {
    reference,
    inspection,
    problem,
    misfit,
    doubt,
    offers,
    busy,
    fitting,
    chosen,
    purpose,
    boundaryFile,
    withBoundaryFile,
    similar,
    forAll,
    taken,
    accept,
    cancel,
  }
}
