// Asking about a point or a line of the results.
import type { Point } from '../../../solver/index.ts'
import { locatorOf } from '../../map/locator.ts'
import { useProject } from '../../state/store.ts'
import { settings, showTab } from './settings.ts'
import { useResults } from './store.ts'

export function probe(at: Point): void {
  const project = useProject()
  const mesh = useResults().run?.model.mesh
  if (project.tool || project.step !== 'results' || !mesh || !locatorOf(mesh).stencil(...at)) return
  settings.probe = at
  showTab('point')
}

export function drawProfile(): void {
  useProject().tool = {
    takes: 'line',
    prompt: 'Draw the line of the profile.',
    finish(points) {
      settings.line = points
      showTab('profile')
    },
  }
}
