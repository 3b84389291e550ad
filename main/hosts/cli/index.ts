// The `thalweg` command.
import { pool, watchProcess } from './process.ts'

// The worker starts, and loads what a run needs, while this thread loads the commands.
const [, , first = '-'] = process.argv
if (!first.startsWith('-')) pool.warm(first === 'run' ? ['build', 'run'] : [])
watchProcess()
void import('./program.ts').then(({ perform }) => perform()).finally(() => pool.close())
