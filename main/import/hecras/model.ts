// What every part of a HEC-RAS import works from.
import type { Conversion } from '../conversion.ts'
import type { Area } from './areas.ts'
import type { RasMesh } from './mesh.ts'
import type { RasFiles } from './project.ts'
import type { Site } from './site.ts'

export interface RasModel extends RasFiles {
  conversion: Conversion
  site: Site
  areas: Area[]
  mesh: RasMesh
  /** The calendar time of the run's start, as seconds since 1970. NaN where the plan gives no day. */
  start: number
}
