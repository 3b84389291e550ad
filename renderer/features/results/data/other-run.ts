// The finished run of a scenario that the current one is compared with.
import { api } from '../../../host/api.ts'
import { useProject } from '../../../state/store.ts'
import { toRun, type Run } from './run.ts'

const MOST_KEPT = 2
const kept = new Map<string, Promise<Run | null>>()

/** Where its mesh is that of `like`, they share it. */
export function otherRun(
  { id, runId }: { id: number; runId: number | null },
  like: Run,
): Promise<Run | null> {
  const { opened } = useProject()
  const key = `${opened} ${id} ${runId}`
  const run = kept.get(key) ?? api.results(id).then((info) => info && toRun(info, id, opened, like))
  kept.delete(key)
  kept.set(key, run)
  run.catch(() => kept.delete(key))
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value!)
  return run
}

/** The same substance in another run, by name. */
export const substanceIn = (other: Run, run: Run, substance: number): number =>
  other.model.substances.findIndex(({ name }) => name === run.model.substances[substance]?.name)
