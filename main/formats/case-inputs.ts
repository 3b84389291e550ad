// The files of one case, read on demand into one coordinate system and one clock.
import {
  fileReferences,
  formatStartDate,
  InputError,
  parseStartDate,
  secondsBetween,
  type CaseInputs,
  type Draft,
  type FieldData,
  type FieldFile,
  type Geometry,
  type MeshFile,
  type Moment,
  type Problem,
  type Quantity,
  type RawMesh,
  type Series,
  type SeriesFile,
  type ShapeFile,
} from '../../solver/index.ts'
import type { Content } from './content.ts'
import { projectionFor, systemFor, unitScaling } from './coordinates/placing.ts'
import { codeNumber, systemOfCode, type System } from './coordinates/system.ts'
import type { FileStore } from './files.ts'
import { locate, type Located } from './extent.ts'
import { readTelemacBoundaries } from './mesh/telemac-boundaries.ts'
import {
  placedField,
  placedGeometry,
  placedMesh,
  refuseKind,
  type Placed,
  type ShapeUse,
} from './to-model.ts'
import { isTiff } from './raster/tiff-directory.ts'
import { readContent } from './detect.ts'
import { refuse, startReading, warn, type ReadContext, type Reference } from './read-context.ts'
import { scaledField, scaledValues } from './scaled.ts'
import { tableRating, tableSeries } from './table/series.ts'
import type { Table } from './table/table.ts'
import { readTimeline } from './table/timeline.ts'

type Parts = Partial<Draft>

/** A case file's positions are projected as it is loaded. What is drawn in the window is in metres already. */
const notMetric = ({ name }: System): Problem => ({
  cause: `The model's coordinate system, ${name}, is not a grid in metres.`,
  remedy:
    'Give that system to the files that are in it, and leave the model’s own empty: they are then projected.',
})

/** The first answer that any of the files gives. A bad file is left for whoever needs it to complain of. */
async function firstOf<Answer>(
  references: Reference[],
  ask: (reference: Reference) => Promise<Answer | undefined>,
): Promise<Answer | undefined> {
  for (const reference of references)
    try {
      const answer = await ask(reference)
      if (answer) return answer
    } catch (error) {
      if (!(error instanceof InputError)) throw error
    }
  return undefined
}

export class CaseFiles implements CaseInputs {
  readonly warnings: Problem[] = []
  readonly #draft: Parts
  readonly #files: FileStore
  readonly #contents = new Map<string, Promise<Content>>()
  #system: System | undefined
  #start: Moment | undefined

  constructor(draft: Parts, files: FileStore) {
    this.#draft = draft
    this.#files = files
    this.#system = draft.crs === undefined ? undefined : systemOfCode(codeNumber(draft.crs))
    this.#start = parseStartDate(draft.startDate ?? '')
    if (this.#system?.metric === false) this.warnings.push({ ...notMetric(this.#system), place: 'crs' })
  }

  get crs(): string | undefined {
    return this.#system?.code
  }

  get startDate(): string | undefined {
    return this.#draft.startDate ?? (this.#start && formatStartDate(this.#start))
  }

  async mesh({ boundaryFile, ...reference }: MeshFile): Promise<RawMesh> {
    const mesh = placedMesh(await this.place(reference, 'field'))
    if (boundaryFile === undefined) return mesh
    const reading = startReading(
      { file: boundaryFile, encoding: reference.encoding },
      this.#files,
      this.warnings,
    )
    return { ...mesh, boundaries: [...mesh.boundaries, ...readTelemacBoundaries(reading, mesh)] }
  }

  async geometry(reference: ShapeFile): Promise<Geometry> {
    return placedGeometry(await this.place(reference, 'shape'), this.#shapeUse(reference))
  }

  async field(reference: FieldFile, quantity: Quantity, valueUnit?: string): Promise<FieldData> {
    const placed = await this.place(reference, 'field')
    return scaledField(
      placedField({ ...placed, reading: { ...placed.reading, valueUnit } }, quantity),
      reference.scale,
    )
  }

  async series(reference: SeriesFile, quantity: Quantity, valueUnit?: string): Promise<Series> {
    const [reading, table] = await this.#table(reference)
    const timeline = readTimeline(reading, table)
    const { times, values } = scaledValues(
      tableSeries({ ...reading, valueUnit }, table, timeline, quantity),
      reference.scale,
    )
    if (!timeline.start) return { times, values }
    const { boundaries, sources, structures, rain, wind, observations } = this.#draft
    const series = fileReferences([
      boundaries?.map((boundary) => ({ ...boundary, rating: undefined })),
      sources,
      structures,
      rain?.map((each) => ({ ...each, in: undefined })),
      wind,
      observations?.filter((entry) => 'series' in entry),
    ])
    this.#start ??=
      (await firstOf(series, async (other) => readTimeline(...(await this.#table(other))).start)) ??
      timeline.start
    const shift = secondsBetween(this.#start, timeline.start)
    return { times: times.map((time) => time + shift), values }
  }

  async rating(reference: SeriesFile): Promise<Series> {
    return scaledValues(tableRating(...(await this.#table(reference))), reference.scale)
  }

  async locate(reference: Reference, use: 'shape' | 'field'): Promise<Located> {
    return locate(...(await this.read(reference)), use)
  }

  /** A file with the way from its coordinates to the model's. */
  async place(reference: Reference, use: 'shape' | 'field'): Promise<Placed> {
    const located = await this.locate(reference, use)
    const { reading, system, extent, coordinateUnit } = located
    if (!system) return { ...located, projection: unitScaling(reading, coordinateUnit) }
    const target = (this.#system ??= (await this.#firstDeclared()) ?? systemFor(reading, system, extent))
    if (!target.metric) refuse(reading, notMetric(target))
    if (!system.metric && this.#draft.crs === undefined)
      warn(reading, {
        cause: `Its coordinates were projected from ${system.name} to ${target.name}, in which the model is built.`,
      })
    return { ...located, projection: projectionFor(reading, system, target, extent) }
  }

  /** A file that is used several times is parsed once. */
  async read(reference: Reference): Promise<[ReadContext, Content]> {
    const reading = startReading(reference, this.#files, this.warnings)
    const key = JSON.stringify([
      reference.file,
      reference.encoding,
      reference.decimal,
      reference.sheet,
      reference.crs,
      isTiff(reading.source.read(0, 4)) && reference.variable,
    ])
    let content = this.#contents.get(key)
    if (!content) this.#contents.set(key, (content = readContent(reading)))
    return [reading, await content]
  }

  /** What a file of shapes is for, where the case uses it for one thing only. */
  #shapeUse({ file, layer }: ShapeFile): ShapeUse {
    const { mesh } = this.#draft
    const uses = (part: unknown): number =>
      fileReferences(part).filter((other: ShapeFile) => other.file === file && other.layer === layer).length
    const all = uses(this.#draft)
    if (mesh && 'river' in mesh && uses(mesh) > 0) return 'lines'
    if (!mesh || !('outline' in mesh)) return 'any'
    return all === 0
      ? 'any'
      : uses(mesh.breaklines) === all
        ? 'lines'
        : uses(mesh.outline) === all
          ? 'outline'
          : 'any'
  }

  async #table(reference: SeriesFile): Promise<[ReadContext, Table]> {
    const [reading, content] = await this.read(reference)
    return content.kind === 'table'
      ? [reading, content.table]
      : refuseKind(reading, content, 'a table', 'Give a CSV file or a workbook.')
  }

  /** It goes by the case's order, so that the model's system does not depend on which file is asked for first. */
  #firstDeclared(): Promise<System | undefined> {
    const { mesh, bed, background, friction, initial, substances } = this.#draft
    const shapes = mesh && !('file' in mesh) ? fileReferences(mesh) : []
    // What is drawn by hand lies on the terrain or the image, so those come before the mesh's lesser files.
    const references = fileReferences([
      mesh && ('outline' in mesh ? mesh.outline : mesh),
      bed,
      background,
      mesh,
      friction,
      initial,
      substances,
    ])
    return firstOf(references, async (reference) => {
      const [reading, content] = await this.read(reference)
      const use = shapes.some(({ file }) => file === reference.file) ? 'shape' : 'field'
      const { system, extent }: Located = locate({ ...reading, warnings: [] }, content, use)
      return system && systemFor(reading, system, extent)
    })
  }
}

export const caseInputs = (draft: Parts, files: FileStore): CaseInputs => new CaseFiles(draft, files)
