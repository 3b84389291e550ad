export const STEPS = ['mesh', 'bed', 'boundaries', 'sources', 'run', 'results', 'report'] as const
export type Step = (typeof STEPS)[number]

export const STEP_TITLES: Record<Step, string> = {
  mesh: 'Mesh',
  bed: 'Bed',
  boundaries: 'Boundaries',
  sources: 'Sources',
  run: 'Run',
  results: 'Results',
  report: 'Report',
}
