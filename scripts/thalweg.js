// `npm start` and `npm run -s thalweg`: the command, in a clone.
import { build, install } from './set-up.js'

const HEADLESS = [
  'run',
  'export',
  'report',
  'answers',
  'backward',
  'inspect',
  'validate',
  'delete',
  'examples',
  'schema',
]

await install()
build(HEADLESS.includes(process.argv[2]) ? ['kernels', 'main'] : ['kernels', 'main', 'renderer'])

// npm runs scripts in the package's folder, but paths are meant from where the command was typed.
if (process.env.npm_lifecycle_event && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD)

await import('../bin/thalweg.js')
