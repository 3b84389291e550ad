// node scripts/ready.js [SCRIPT ARGUMENTS…]: installs and builds what is missing or stale, then runs the script on Node 24.
// With --prepare it is npm's own step, after an install and before a package is made.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { handOver } from '../bin/node-runtime.js'
import { build, install } from './set-up.js'
import { ALL_PARTS, root } from './stamps.js'

const args = process.argv.slice(2)
const preparing = args[0] === '--prepare'

// npm would link its temporary clone into the global folder while it is still unpacking there, and fail obscurely.
if (preparing && process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === 'true') {
  console.error(
    'npm cannot build from git in a global install. Run "npm pack" on the same URL, and install that file.',
  )
  process.exit(1)
}

if (!process.env.THALWEG_SETTING_UP) {
  const npmIsInstalling = preparing && ['ci', 'install'].includes(process.env.npm_command ?? '')
  // For `npm install --global .`, npm leaves out the packages that the build needs.
  if (!(npmIsInstalling && existsSync(join(root, 'node_modules', 'vite')))) await install()
  // Only a package needs the library's declarations.
  build(ALL_PARTS.filter((part) => part !== 'types' || preparing))
  if (args.length > 0 && !preparing) handOver(args)
}
