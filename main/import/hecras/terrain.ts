// The terrain's GeoTIFFs, found by their names or else by agreeing with the cells.
import { posix } from 'node:path'
import { distance, InputError, quoted, type FieldFile } from '../../../solver/index.ts'
import type { RasterContent } from '../../formats/content.ts'
import { projectionBetween } from '../../formats/coordinates/projection.ts'
import { toPixel } from '../../formats/raster/affine.ts'
import { readGeoTiff } from '../../formats/raster/geotiff.ts'
import { sampleGrid } from '../../formats/raster/sample.ts'
import { slashed } from '../folder.ts'
import type { Cell } from './areas.ts'
import { Hdf } from './hdf.ts'
import type { RasModel } from './model.ts'

/** The share of the cells that a raster must cover, and agree with, to pass for a terrain that is missing. */
const AGREEMENT = 0.9
/** Metres by which a raster's level at a cell's centre may lie outside the cell's own range. */
const SLACK = 0.15
const CELLS_TRIED = 500
const RASTERS_TRIED = 30

export interface Terrain {
  /** The lowest priority first. */
  layers: FieldFile[]
  coversAll: boolean
  /** The EPSG code of a raster that is in the model's own system. */
  crs?: string
}

interface Raster {
  name: string
  content: RasterContent
}

async function levelsAt({ affine, grid }: RasterContent, cells: Cell[]): Promise<Float64Array> {
  const pixels = cells.map(({ centre }) => toPixel(affine, centre))
  return sampleGrid(
    grid,
    Float64Array.from(pixels, ([column]) => column),
    Float64Array.from(pixels, ([, row]) => row),
  )
}

function rasterNamed({ conversion }: RasModel, name: string): Raster[] {
  const content = conversion.folder.open(name) && readGeoTiff(conversion.read(name))
  return content?.kind === 'raster' ? [{ name, content }] : []
}

/** Those that the terrain's own HDF file lists. Undefined unless all are there. */
async function namedRasters(model: RasModel, path: string): Promise<Raster[] | undefined> {
  const { conversion } = model
  if (!/\.hdf$/i.test(path) || !conversion.folder.open(path)) return undefined
  const hdf = await Hdf.open(conversion.read(path))
  try {
    if (hdf.names('Modifications').length > 0)
      conversion.leaveOut(
        'The terrain’s modifications',
        hdf.where('Modifications'),
        'Channels and banks that were drawn on the terrain are absent. Export the modified terrain as a GeoTIFF, and use that as the bed.',
      )
    const parts = hdf
      .names('Terrain')
      .map((name) => hdf.attributes(`Terrain/${name}`))
      .filter((part) => part.File)
    const rasters = parts
      .sort((a, b) => Number(b.Priority) - Number(a.Priority))
      .flatMap((part) => rasterNamed(model, posix.join(posix.dirname(path), slashed(String(part.File)))))
    return parts.length > 0 && rasters.length === parts.length ? rasters : undefined
  } finally {
    hdf.close()
  }
}

async function agreeingRaster(model: RasModel, path: string, cells: Cell[]): Promise<Raster | undefined> {
  const names = new Set(
    [posix.dirname(path), '.', 'Terrain'].flatMap((folder) => model.conversion.folder.list(folder)),
  )
  const slack = SLACK / model.site.length
  const scores: [Raster, number][] = []
  for (const name of [...names].filter((other) => /\.tiff?$/i.test(other)).slice(0, RASTERS_TRIED))
    try {
      for (const raster of rasterNamed(model, name)) {
        const levels = await levelsAt(raster.content, cells)
        scores.push([
          raster,
          cells.filter(({ lowest, highest }, i) => levels[i] > lowest - slack && levels[i] < highest + slack)
            .length,
        ])
      }
    } catch (error) {
      // It is only a candidate.
      if (!(error instanceof InputError)) throw error
    }
  const [best] = scores.sort((a, b) => b[1] - a[1])
  return best && best[1] >= AGREEMENT * cells.length ? best[0] : undefined
}

/** HEC-RAS takes a terrain to be in the model's system and unit, whatever the raster says. */
function layerOf({ conversion, site }: RasModel, { name }: Raster, index: number): FieldFile {
  const ending = `terrain${index > 0 ? `-${index + 1}` : ''}.tif`
  const file = conversion.addFile(ending, conversion.read(name).source)
  const unit = site.isUs ? 'ft' : undefined
  if (!site.wkt) return { file, crs: 'local', unit, coordinateUnit: unit }
  const escaped = site.wkt.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
  conversion.addFile(`${ending}.aux.xml`, `<PAMDataset>\n  <SRS>${escaped}</SRS>\n</PAMDataset>\n`)
  return { file, unit }
}

export async function terrainOf(model: RasModel): Promise<Terrain> {
  const { conversion, hdf, areas, site } = model
  const path = slashed(String(hdf.attributes('Geometry')['Terrain Filename'] ?? ''))
  const all = areas.flatMap((area) => area.cells)
  const cells = all.filter((_, i) => i % Math.ceil(all.length / CELLS_TRIED) === 0)
  let rasters = await namedRasters(model, path)
  if (!rasters) {
    const found = await agreeingRaster(model, path, cells)
    rasters = found ? [found] : []
    conversion.leaveOut(
      path === '.' ? 'The terrain' : `The terrain ${quoted(path)}`,
      hdf.where('Geometry'),
      found
        ? `It is missing, or lacks its rasters. ${quoted(found.name)} agrees with the cells’ levels, and is used in its place.`
        : 'It is missing, so the bed is each cell’s and face’s mean level. Channels and banks narrower than a cell are smoothed away: add the terrain as the bed.',
    )
  }
  const levels = await Promise.all(rasters.map(({ content }) => levelsAt(content, all)))
  const { centre } = all[0]
  const sameSystem = rasters.find(({ content: { system } }) => {
    const moved =
      system?.metric && projectionBetween(system.definition, site.system?.definition)?.forward(centre)
    return moved && distance(moved, centre) < 0.05
  })
  return {
    layers: rasters.map((raster, i) => layerOf(model, raster, i)),
    coversAll: all.every((_, i) => levels.some((values) => !Number.isNaN(values[i]))),
    crs: sameSystem?.content.system?.code,
  }
}
