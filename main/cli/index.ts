// The `thalweg` command. Exit status: 0 done, 2 bad input or usage, 1 anything else.
import { CommanderError } from 'commander'
import { toFailure } from '../failures.ts'
import { pool, say, watchProcess } from './process.ts'
import { createProgram } from './program.ts'

function statusFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
  const { kind, message, stack } = toFailure(error)
  say(
    kind === 'internal'
      ? `Thalweg has a fault of its own. Please report it with these lines:\n${stack ?? message}`
      : message,
  )
  return kind === 'input' ? 2 : 1
}

watchProcess()
// No top-level await: commands are loaded later, and in the bundle they may import from this very file.
void createProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = statusFor(error)))
  .finally(() => pool.close())
