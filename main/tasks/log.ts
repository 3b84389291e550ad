import { withDatabase } from '../project/database.ts'
import { drainLog } from '../project/upkeep.ts'

/** Waits for the disk on behalf of the runs, which go on meanwhile. */
export const drain = (project: string): Promise<void> => withDatabase(project, 'write', drainLog)
