// How complete each step is.
import { formatDuration, formatFixed } from '../../../solver/index.ts'
import { useEditing } from '../editing/store.ts'
import { needsRun, standingOf } from '../scenarios/actions.ts'
import type { Step } from '../../state/steps.ts'
import { useProject } from '../../state/store.ts'

export const STATE_NAMES = {
  todo: 'still to do',
  done: 'complete',
  warning: 'has a warning',
  error: 'has an error',
  stale: 'out of date',
} as const

export interface StepStatus {
  state: keyof typeof STATE_NAMES
  note: string
}

export const counted = (count: number, noun: string): string =>
  `${formatFixed(count, 0)} ${noun}${count === 1 ? '' : 's'}`

function progressOf(step: Step): StepStatus {
  const { scenario, built } = useProject()
  const { draft, results } = scenario!
  const mesh = draft.mesh && built?.mesh
  const status = (done: unknown, note: string): StepStatus => ({ state: done ? 'done' : 'todo', note })
  const current = !needsRun(scenario!)
  switch (step) {
    case 'mesh':
      if (!mesh) return status(false, '')
      return status(
        true,
        mesh.kind === 'channel'
          ? counted(mesh.x.length, 'cell')
          : counted(mesh.triangles.length / 3, 'triangle'),
      )
    case 'bed': {
      const given = draft.bed !== undefined || built?.bed?.some((level) => level !== 0)
      return status(
        (given && draft.friction) || results !== 'none',
        !given ? (mesh ? 'flat' : '') : draft.friction ? '' : 'no friction',
      )
    }
    case 'boundaries': {
      const open = draft.boundaries?.length ?? 0
      const wet = draft.initial?.level !== undefined || draft.initial?.depth !== undefined
      return status(open > 0 || wet, open > 0 ? `${open} open` : mesh ? 'walls only' : '')
    }
    case 'structures': {
      const structures = draft.structures?.length ?? 0
      return status(mesh, structures > 0 ? counted(structures, 'structure') : 'optional')
    }
    case 'sources': {
      const sources = draft.sources?.length ?? 0
      return status(sources > 0 || draft.substances?.length, sources > 0 ? counted(sources, 'source') : '')
    }
    case 'run':
      return status(current, formatDuration(draft.duration))
    case 'results':
      if (results === 'none') return status(false, '')
      return current ? status(true, '') : { state: 'stale', note: standingOf(scenario!).text }
    case 'studies': {
      const studies = useProject().info!.studies.length
      return status(studies > 0, studies > 0 ? String(studies) : 'optional')
    }
    case 'report':
      return status(current && draft.report, '')
  }
}

export function stepStatus(step: Step): StepStatus {
  const status = progressOf(step)
  // Errors come before warnings.
  const worst = useEditing().findings.find((finding) => finding.step === step)
  return worst ? { ...status, state: worst.kind } : status
}
