/** Each group is loaded when it is first needed, so that a run does not wait for the report's libraries. */
export const TASK_GROUPS = {
  answers: () => import('../tasks/answers.ts'),
  backward: () => import('../tasks/backward.ts'),
  build: () => import('../tasks/build.ts'),
  catalogue: () => import('../tasks/catalogue.ts'),
  draft: () => import('../tasks/draft.ts'),
  files: () => import('../tasks/files.ts'),
  library: () => import('../tasks/library.ts'),
  log: () => import('../tasks/log.ts'),
  output: () => import('../tasks/output.ts'),
  project: () => import('../tasks/project.ts'),
  results: () => import('../tasks/results.ts'),
  run: () => import('../tasks/run.ts'),
  threads: () => import('../tasks/threads.ts'),
  verify: () => import('../tasks/verify.ts'),
}
