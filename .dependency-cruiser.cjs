// The layout of docs/architecture.md, as rules. Imports of types count like any other.

/** Each folder, with those that it stands on. It may use these, and whatever they may use. */
const LAYERS = {
  solver: {
    kernels: [],
    base: [],
    mesh: ['base'],
    mesher: ['mesh'],
    case: ['base'],
    model: ['case', 'mesher'],
    structures: ['model'],
    record: ['model'],
    flow: ['record', 'structures', 'kernels'],
    reactions: ['record'],
    transport: ['record', 'reactions', 'kernels'],
    run: ['flow', 'transport'],
    analysis: ['run', 'presentation'],
    presentation: ['record'],
    studies: ['analysis'],
    verification: ['analysis'],
    examples: ['verification'],
  },
  main: {
    base: [],
    formats: ['base'],
    import: ['formats'],
    project: ['import'],
    export: ['project'],
    report: ['project'],
    tasks: ['export', 'report'],
    workers: ['tasks'],
    api: ['workers'],
    library: ['workers'],
    hosts: ['api', 'library'],
  },
  renderer: {
    host: [],
    ui: ['host'],
    state: ['ui'],
    map: ['state'],
    charts: ['state'],
    features: ['map', 'charts'],
    shell: ['features'],
  },
}

const below = (layers, name) => [name, ...layers[name].flatMap((lower) => below(layers, lower))]
const forbid = (name, from, to) => ({ name, severity: 'error', from, to })

const layerRules = Object.entries(LAYERS).flatMap(([top, layers]) => [
  ...Object.keys(layers).map((name) =>
    forbid(
      `layers-of-${top}`,
      { path: `^${top}/${name}/` },
      { path: `^${top}/`, pathNot: `^${top}/(${[...new Set(below(layers, name))].join('|')})/` },
    ),
  ),
  forbid(`unlisted-folder-in-${top}`, { path: `^${top}/(?!(${Object.keys(layers).join('|')})/)[^/]+/` }, {}),
])

const NODE_ONLY = 'node_modules/(electron|better-sqlite3)/'
const WINDOW_ONLY = '^renderer/|node_modules/(vue|pinia)/'

module.exports = {
  forbidden: [
    ...layerRules,
    {
      name: 'cycle-between-features',
      severity: 'error',
      scope: 'folder',
      from: { path: '^renderer/features/[^/]+$' },
      to: { path: '^renderer/features/[^/]+$', circular: true },
    },
    forbid('one-door-into-the-solver', { pathNot: '^solver/' }, { path: '^solver/(?!index\\.ts$)' }),
    forbid(
      'solver-is-numbers-only',
      { path: '^solver/' },
      { path: `^(main|preload)/|${WINDOW_ONLY}|${NODE_ONLY}` },
    ),
    forbid('no-node-in-solver-or-window', { path: '^(solver|renderer)/' }, { dependencyTypes: ['core'] }),
    forbid('no-window-in-node', { path: '^(main|preload)/' }, { path: WINDOW_ONLY }),
    forbid('window-knows-only-the-api', { path: '^renderer/' }, { path: `^main/|${NODE_ONLY}` }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
}
