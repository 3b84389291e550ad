// Where a case came from, if it was another program's model, and what of that model it lacks.
import { z } from 'zod'

const unsupported = z.strictObject({
  what: z.string(),
  /** The file, and the line or the group in it. */
  where: z.string(),
  /** What stands in its place, and what that may change. */
  effect: z.string(),
})

export const imported = z.strictObject({
  program: z.string(),
  from: z.string(),
  unsupported: z.array(unsupported),
})
