export const STEPS = [
  'mesh',
  'bed',
  'boundaries',
  'structures',
  'sources',
  'run',
  'results',
  'studies',
  'report',
] as const
export type Step = (typeof STEPS)[number]

export const STEP_TITLES: Record<Step, string> = {
  mesh: 'Mesh',
  bed: 'Bed',
  boundaries: 'Boundaries',
  structures: 'Structures',
  sources: 'Sources',
  run: 'Run',
  results: 'Results',
  studies: 'Studies',
  report: 'Report',
}
