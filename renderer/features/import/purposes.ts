// What an imported file can be for, and how each purpose changes the draft.
import type { Inspection } from '../../../preload/previews.ts'
import type { Draft, Geometry, Quantity } from '../../../solver/index.ts'
import { addRefinement, addSection, addZone, setOutline } from '../editing/adding.ts'
import { boundaryKind, withBoundaryKind } from '../editing/boundary-kinds.ts'
import { addLayer, fieldInfo, layersOf, setLayers } from '../editing/fields.ts'
import { addItem, generatedMesh } from '../editing/items.ts'
import { withEntry } from '../../state/names.ts'
import { areaOf } from '../editing/plane.ts'
import { setBanks, setCentreline } from '../editing/river.ts'
import type { FieldId, Selection } from '../../state/entity-types.ts'
import type { Step } from '../../state/steps.ts'
import type { Holding, Reference } from './kinds.ts'
import { observationPurposes } from './observations.ts'
import { STRUCTURE_PURPOSES } from './structure-layers.ts'

export interface Imported {
  /** It names the project's own copy. */
  reference: Reference
  inspection: Inspection
  /** The project's copy of a SELAFIN mesh's .cli file. */
  boundaryFile?: string
  /** What a file of shapes holds, in the model's coordinates. */
  geometry?: Geometry
}

export interface Purpose {
  label: string
  holds: Holding
  /** The one kind of file that suits it, where its holding allows more. */
  only?: Inspection['kind']
  quantity?: Quantity | 'rating'
  /** Where the user is taken afterwards, unless `apply` gives a thing to select. */
  step?: Step
  /** It makes one thing of each open line. */
  needsLines?: boolean
  /** Why it cannot be chosen yet. */
  unavailable?: string
  apply?(draft: Draft, imported: Imported): Selection | void
}

export const MESH_PURPOSE: Purpose = {
  label: 'The mesh',
  holds: 'mesh',
  step: 'mesh',
  apply: (draft, { reference, boundaryFile }) => void (draft.mesh = { ...reference, boundaryFile }),
}

export const OUTLINE_PURPOSE: Purpose = {
  label: 'The outline, to be meshed',
  holds: 'shapes',
  step: 'mesh',
  apply: (draft, { reference, geometry }) =>
    setOutline(
      draft,
      reference,
      geometry!.polygons.reduce((sum, [ring]) => sum + areaOf(ring), 0),
    ),
}

export const RIVER_PURPOSE: Purpose = {
  label: 'The river’s two banks or its centreline, to be meshed',
  holds: 'shapes',
  step: 'mesh',
  apply: (draft, { reference, geometry }) =>
    geometry!.lines.length === 1
      ? setCentreline(draft, reference, geometry!.lines[0])
      : setBanks(draft, reference),
}

export const BACKGROUND_PURPOSE: Purpose = {
  label: 'The background image',
  holds: 'image',
  apply: (draft, { reference }) => void (draft.background = reference),
}

export function meshPartPurposes(draft: Draft): Purpose[] {
  const common = {
    holds: 'shapes',
    unavailable: generatedMesh(draft) ? undefined : 'needs an outline',
  } as const
  return [
    { ...common, label: 'Islands or buildings', apply: (d, { reference }) => addItem(d, 'hole', reference) },
    { ...common, label: 'Breaklines', apply: (d, { reference }) => addItem(d, 'breakline', reference) },
    { ...common, label: 'A refinement zone', apply: (d, { reference }) => addRefinement(d, reference) },
  ]
}

export function fieldPurposes(draft: Draft, field: FieldId): Purpose[] {
  const { title, quantity, step } = fieldInfo(draft, field)
  const values: Purpose = {
    label: field === 'bed' ? 'The bed (terrain)' : title,
    holds: 'values',
    quantity,
    // Terrain often comes first, and the outline is then drawn over it.
    step: draft.mesh ? step : 'mesh',
    apply(d, { reference }) {
      // A flat bed left under the terrain would fill its gaps without a word.
      if (field === 'bed')
        setLayers(
          d,
          field,
          layersOf(d, field).filter((layer) => typeof layer !== 'number'),
        )
      addLayer(d, field, reference)
    },
  }
  return [
    values,
    { label: `${title} zone`, holds: 'shapes', apply: (d, { reference }) => addZone(d, field, reference) },
  ]
}

const SECTIONS_PURPOSE: Purpose = {
  label: 'Sections, one for each line',
  holds: 'shapes',
  needsLines: true,
  apply: (draft, { geometry }) => geometry!.lines.map((line) => addSection(draft, line)).at(-1),
}

function seriesPurposes(draft: Draft): Purpose[] {
  const boundaries = (draft.boundaries ?? []).flatMap((boundary, index) =>
    (['discharge', 'level', 'rating'] as const).map((quantity): Purpose => ({
      label: `${boundary.name}: ${quantity === 'rating' ? 'rating curve' : quantity}`,
      holds: quantity === 'rating' ? 'rating' : 'series',
      quantity,
      apply(d, { reference }) {
        const kind =
          boundaryKind(boundary) === 'torrential' && quantity !== 'rating' ? 'torrential' : quantity
        d.boundaries![index] = { ...withBoundaryKind(boundary, kind, 0), [quantity]: reference }
        return { kind: 'boundary', index }
      },
    })),
  )
  const sources = (draft.sources ?? []).flatMap(({ name, mass }, index): Purpose[] => {
    const set =
      (keys: (reference: Reference) => object): Purpose['apply'] =>
      (d, { reference }) => {
        Object.assign(d.sources![index], keys(reference))
        return { kind: 'source', index }
      }
    if (mass) return []
    return [
      {
        label: `${name}: discharge`,
        holds: 'series',
        quantity: 'discharge',
        apply: set((discharge) => ({ discharge })),
      },
      ...(draft.substances ?? []).map((substance): Purpose => ({
        label: `${name}: ${substance.name}`,
        holds: 'series',
        quantity: 'concentration',
        apply: set((file) => ({
          concentration: withEntry(draft.sources![index].concentration, substance.name, file),
        })),
      })),
    ]
  })
  if (boundaries.length > 0) return [...boundaries, ...sources]
  const unavailable = 'needs a boundary'
  return [
    ...sources,
    { label: 'A discharge or a level', holds: 'series', unavailable },
    { label: 'A rating curve', holds: 'rating', unavailable },
  ]
}

export const allPurposes = (draft: Draft): Purpose[] => [
  MESH_PURPOSE,
  OUTLINE_PURPOSE,
  RIVER_PURPOSE,
  ...meshPartPurposes(draft),
  ...(['bed', 'friction', 'water'] as const).flatMap((field) => fieldPurposes(draft, field)),
  SECTIONS_PURPOSE,
  ...STRUCTURE_PURPOSES,
  BACKGROUND_PURPOSE,
  ...seriesPurposes(draft),
  ...observationPurposes(draft),
]
