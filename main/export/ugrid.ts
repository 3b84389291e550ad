// NetCDF by the UGRID 1.0 and CF 1.8 conventions, with the attributes that QGIS's reader (MDAL) looks for.
import { mapGrid, type Mesh, type Model } from '../../solver/index.ts'
import { hasBothComponents, shownBed, type Dataset, type FieldInfo, type Role } from './dataset.ts'
import { elementsOf } from './elements.ts'
import { epsgNumber, startParts, wktOf } from './georeference.ts'
import { asciiName, asciiUnit, nameGiver } from './names.ts'
import { netCdf, type Attributes, type Variable } from './netcdf.ts'
import type { Pieces } from './output.ts'

const CRS = 'projected_coordinate_system'
const NO_VALUE = 9.969209968386869e36
const RESERVED = ['time', CRS, 'mesh', 'mesh_node_x', 'mesh_node_y', 'mesh_face_nodes', 'mesh_edge_nodes']
const DIMENSIONS = {
  nodes: 'mesh_nNodes',
  face: 'mesh_nFaces',
  edge: 'mesh_nEdges',
  corners: 'mesh_nCorners',
}

/** MDAL takes "altitude" for the nodes' height, and joins the two components of a vector by their long names. */
const DESCRIPTIONS: Record<Role, Attributes> = {
  bed: { long_name: 'Bed level', standard_name: 'altitude' },
  depth: { long_name: 'Water depth', standard_name: 'sea_floor_depth_below_sea_surface' },
  level: { long_name: 'Water level', standard_name: 'water_surface_height_above_reference_datum' },
  u: { long_name: 'Velocity, x-component', standard_name: 'sea_water_x_velocity' },
  v: { long_name: 'Velocity, y-component', standard_name: 'sea_water_y_velocity' },
  maxDepth: { long_name: 'Maximum depth' },
  maxLevel: { long_name: 'Maximum level' },
  maxSpeed: { long_name: 'Maximum speed' },
  wetAt: { long_name: 'Wetting time' },
  maxUnitDischarge: { long_name: 'Maximum depth times speed' },
  hazard: { long_name: 'UK hazard rating' },
  hazardClass: { long_name: 'Australian hazard class' },
  timeWet: { long_name: 'Time wet' },
}

const LONE_COMPONENTS: Partial<typeof DESCRIPTIONS> = {
  u: { ...DESCRIPTIONS.u, long_name: 'Velocity along x' },
  v: { ...DESCRIPTIONS.v, long_name: 'Velocity along y' },
}

function axisAttributes(axis: 'x' | 'y'): Attributes {
  const { symbol } = mapGrid()
  if (symbol !== '°')
    return {
      standard_name: `projection_${axis}_coordinate`,
      units: symbol === 'US ft' ? 'US_survey_foot' : symbol,
    }
  return axis === 'x'
    ? { standard_name: 'longitude', units: 'degrees_east' }
    : { standard_name: 'latitude', units: 'degrees_north' }
}

function meshVariables(mesh: Mesh, mapping: string | undefined): Variable[] {
  const element = mesh.kind === 'triangles' ? 'face' : 'edge'
  const coordinate = (axis: 'x' | 'y'): Variable => ({
    name: `mesh_node_${axis}`,
    dimensions: [DIMENSIONS.nodes],
    attributes: { ...axisAttributes(axis), grid_mapping: mapping },
    values: mesh[axis],
  })
  const topology = {
    cf_role: 'mesh_topology',
    topology_dimension: Int32Array.of(element === 'face' ? 2 : 1),
    node_coordinates: 'mesh_node_x mesh_node_y',
    node_dimension: DIMENSIONS.nodes,
    [`${element}_node_connectivity`]: `mesh_${element}_nodes`,
    [`${element}_dimension`]: DIMENSIONS[element],
    grid_mapping: mapping,
  }
  const connectivity = {
    cf_role: `${element}_node_connectivity`,
    start_index: Int32Array.of(0),
    _FillValue: element === 'face' ? Int32Array.of(-1) : undefined,
  }
  return [
    { name: 'mesh', dimensions: [], attributes: topology, values: Int32Array.of(0) },
    coordinate('x'),
    coordinate('y'),
    {
      name: `mesh_${element}_nodes`,
      dimensions: [DIMENSIONS[element], DIMENSIONS.corners],
      attributes: connectivity,
      values: Int32Array.from(elementsOf(mesh).nodes),
    },
  ]
}

function crsVariable(model: Model, epsg: number): Variable {
  const attributes = { epsg: Int32Array.of(epsg), EPSG_code: `EPSG:${epsg}`, crs_wkt: wktOf(model) }
  return { name: CRS, dimensions: [], attributes, values: Int32Array.of(epsg) }
}

/** CF wants a date, and MDAL reads a time without one as hours. */
function timeVariable(model: Model): Variable {
  const start = startParts(model)
  const [year, month, day, ...clock] = (start?.clock ?? [1970, 1, 1, 0, 0, 0]).map((part) =>
    String(part).padStart(2, '0'),
  )
  const attributes = {
    standard_name: 'time',
    units: `seconds since ${year}-${month}-${day} ${clock.join(':')} ${start?.zone ?? ''}`.trimEnd(),
    calendar: 'proleptic_gregorian',
    comment: start ? undefined : 'The case has no start date: 1970-01-01 stands for the start of the run.',
  }
  return { name: 'time', dimensions: ['time'], attributes }
}

export function ugrid(dataset: Dataset): Pieces {
  const { model, fields, times } = dataset
  const { mesh } = model
  const epsg = epsgNumber(model)
  const mapping = epsg === undefined ? undefined : CRS
  const give = nameGiver([...RESERVED, ...Object.values(DIMENSIONS), ...Object.keys(DESCRIPTIONS)])
  const descriptions = hasBothComponents(fields) ? DESCRIPTIONS : { ...DESCRIPTIONS, ...LONE_COMPONENTS }
  const filled = (values: Float64Array): Float64Array =>
    values.map((value) => (Number.isNaN(value) ? NO_VALUE : value))
  const nodeVariable = ({ name, unit, role }: FieldInfo, values?: Float64Array): Variable => ({
    name:
      role ??
      give(
        asciiName(name)
          .replace(/\W/g, '_')
          .replace(/^(?![a-z])/i, 'c_'),
      ),
    dimensions: values ? [DIMENSIONS.nodes] : ['time', DIMENSIONS.nodes],
    attributes: {
      ...(role ? descriptions[role] : { long_name: name }),
      units: asciiUnit(unit) || '1',
      mesh: 'mesh',
      location: 'node',
      coordinates: 'mesh_node_x mesh_node_y',
      grid_mapping: mapping,
      _FillValue: Float64Array.of(NO_VALUE),
    },
    values: values && filled(values),
  })

  const timeless = times ? undefined : dataset.read(0)
  const { corners, count } = elementsOf(mesh)
  return netCdf({
    dimensions: {
      ...(times && { time: null }),
      [DIMENSIONS.nodes]: mesh.x.length,
      [corners === 3 ? DIMENSIONS.face : DIMENSIONS.edge]: count,
      [DIMENSIONS.corners]: corners,
    },
    attributes: { Conventions: 'CF-1.8 UGRID-1.0', title: model.name, source: 'Thalweg' },
    variables: [
      ...meshVariables(mesh, mapping),
      ...(epsg === undefined ? [] : [crsVariable(model, epsg)]),
      nodeVariable(shownBed(), model.bed),
      ...(times ? [timeVariable(model)] : []),
      ...fields.flatMap((field, i) => (field.role === 'bed' ? [] : [nodeVariable(field, timeless?.[i])])),
    ],
    records: times?.length ?? 0,
    record: (step) => [Float64Array.of(times![step]), ...dataset.read(step).map(filled)],
  })
}
