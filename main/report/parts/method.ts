import {
  ARRIVAL_DEPTH,
  describeRefinement,
  formatClock,
  formatDuration,
  formatFixed,
  formatNumber,
  formatQuantity,
  formatRange,
  valueRange,
  WET_DEPTH,
  type FlowSettings,
  type Model,
  type TransportSettings,
} from '../../../solver/index.ts'
import type { Context } from './context.ts'
import { waterQuality } from './water-quality.ts'

const REFERENCES = {
  kinetic:
    'M.-O. Bristeau and B. Coussin (2001). Boundary conditions for the shallow water equations solved by kinetic schemes. INRIA research report 4282.',
  twoStep:
    'E. Audusse and M.-O. Bristeau (2002). Transport of pollutant in shallow water: a two time steps kinetic method. INRIA research report 4529.',
  particles:
    'A. Chertock, A. Kurganov and G. Petrova (2006). Finite-volume-particle methods for models of transport of pollutant in shallow water. Journal of Scientific Computing 27.',
  hydrostatic:
    'E. Audusse, F. Bouchut, M.-O. Bristeau, R. Klein and B. Perthame (2004). A fast and stable well-balanced scheme with hydrostatic reconstruction for shallow water flows. SIAM Journal on Scientific Computing 25(6).',
}

type Cite = (work: keyof typeof REFERENCES) => string

export const describeFlow = ({ scheme, order, steady }: FlowSettings): string =>
  `${scheme}, order ${order}${steady ? ', steady' : ''}`

export const describeTransport = ({ method, order, particles }: TransportSettings): string =>
  method === 'particles'
    ? `${formatFixed(particles, 0)} particles for each substance`
    : `${method}, order ${order}`

export function describeDispersion({ dispersion }: TransportSettings): string {
  if (typeof dispersion === 'number') return dispersion ? formatQuantity(dispersion, 'm²/s') : 'none'
  if ('values' in dispersion) return 'given along the channel'
  if ('predicted' in dispersion)
    return `${dispersion.predicted === 1 ? '' : `${formatNumber(dispersion.predicted)} times that `}predicted from width, depth, speed and slope`
  return `${formatNumber(dispersion.along)} along and ${formatNumber(dispersion.across)} across the flow, times depth × shear velocity`
}

export function describeViscosity({ viscosity }: Pick<Model, 'viscosity'>): string {
  if (!viscosity) return 'none'
  if (viscosity.given) return formatRange(valueRange(viscosity.given)!, 'm²/s')
  const { depth, smagorinsky } = viscosity
  return [
    depth > 0 && `${formatNumber(depth)} times depth × shear velocity`,
    smagorinsky > 0 && `Smagorinsky's, with the constant ${formatNumber(smagorinsky)}`,
  ]
    .filter(Boolean)
    .join(', and ')
}

function flowText(
  { mesh, flow, friction, boundaries, subgrid, viscosity }: Model,
  cite: Cite,
): (string | false)[] {
  const cells =
    mesh.kind === 'channel' ? 'along the channel' : 'on the cells round the nodes of the triangular mesh'
  const order = flow.order === 1 ? 'first' : 'second'
  return [
    `The flow follows the shallow-water (Saint-Venant) equations, solved by finite volumes ${cells}.`,
    flow.scheme === 'kinetic'
      ? `The scheme is the kinetic one ${cite('kinetic')}, of ${order} order, with hydrostatic reconstruction of the bed ${cite('hydrostatic')}.`
      : `The scheme is the central-upwind one ${cite('particles')}, of ${order} order.`,
    subgrid
      ? 'Cells and faces take their volume, flow area and conveyance from the terrain within them. Crests narrower than a cell hold water, and water that speeds up over a step keeps its energy.'
      : 'Each cell has one bed level.',
    `The eddy viscosity is ${describeViscosity({ viscosity })}.`,
    'The scheme conserves water, keeps depths from going negative, and lets ground wet and dry.',
    !!friction &&
      `Bed friction follows ${friction.law === 'manning' ? 'the Manning-Strickler' : "Nikuradse's"} law.`,
    boundaries.length > 0 && `Open boundaries are treated with Riemann invariants ${cite('kinetic')}.`,
    flow.steady && 'The flow is brought to the state in which nothing changes, and is then held.',
  ]
}

function transportText({ mesh, transport, substances }: Model, cite: Cite): (string | false)[] {
  const methods = {
    'two-step': () =>
      `They are carried on the flow's own summed fluxes, in longer steps than the flow's ${cite('twoStep')}.`,
    'every-step': () => `They are carried on the flow's own fluxes, at each of its steps ${cite('twoStep')}.`,
    particles: () =>
      `They are carried by particles ${cite('particles')}${mesh.kind === 'channel' ? '' : ', which disperse by a seeded random walk and whose masses give the concentration in each cell'}.`,
  }
  return [
    'Substances are dissolved, mixed over the depth, and do not affect the flow.',
    methods[transport.method](),
    transport.method !== 'particles' &&
      `The scheme is ${transport.order === 1 ? 'upwind and of first order' : 'of second order, with a limiter'}; it conserves mass and stays within the range of the data.`,
    substances.some(({ decayRate }) => decayRate > 0) && 'Decay is of first order.',
  ]
}

export function method(context: Context): void {
  const { document, model, results } = context
  const cells = describeRefinement(results.summary)
  const { flow, transport, substances, startDate } = model
  const cited: (keyof typeof REFERENCES)[] = []
  const cite: Cite = (work) => `[${cited.includes(work) ? cited.indexOf(work) + 1 : cited.push(work)}]`
  const carries = substances.length > 0
  document.section('Method and settings')
  document.paragraph(flowText(model, cite))
  if (carries) document.paragraph(transportText(model, cite))
  document.paragraph([
    "Maxima, arrival times and the gauges' curves come from the solver's own steps, so they include peaks between the saved frames.",
    results.summary.flow.reused &&
      !flow.steady &&
      model.gauges.length > 0 &&
      'The flow was stored by an earlier run: at a gauge that was added since, speeds come from the saved frames.',
    `Ground counts as wet above ${formatQuantity(WET_DEPTH, 'm')} of depth, and water has arrived when it first passes ${formatQuantity(ARRIVAL_DEPTH, 'm')}.`,
  ])
  const seconds = formatQuantity(model.duration, 's', 9)
  const rows = [
    ['Duration', model.duration < 60 ? seconds : `${seconds} (${formatDuration(model.duration)})`],
    !!startDate && ['Start', formatClock(startDate, 0)],
    [
      'Saved frames',
      `${formatFixed(results.times.length, 0)}, every ${formatDuration(results.times[1] - results.times[0])}`,
    ],
    ['Gravity', formatQuantity(model.gravity, 'm/s²', 6)],
    ['Flow scheme', describeFlow(flow)],
    flow.scheme === 'central-upwind' && ['Limiter parameter θ', formatNumber(flow.theta)],
    [
      'Time step',
      flow.cfl === null
        ? "the longest that keeps the scheme's guarantees"
        : `one for all cells, at a CFL number of ${formatNumber(flow.cfl)}`,
    ],
    ['Flow steps', formatFixed(results.summary.flow.steps, 0)],
    carries && ['Transport', describeTransport(transport)],
    !!cells && ['Cells of the transport', `${cells}${transport.refine === 'auto' ? ' (automatic)' : ''}`],
    carries && ['Dispersion', describeDispersion(transport)],
    carries &&
      transport.method === 'particles' &&
      model.mesh.kind === 'channel' && ['Nonlinear filter', transport.filter ? 'on' : 'off'],
    carries && transport.method === 'particles' && ['Random seed', `${transport.seed}`],
    carries && ['Transport steps', formatFixed(results.summary.transport.steps, 0)],
  ]
  document.table('Settings.', { headings: ['Setting', 'Value'], rows: rows.filter((row) => row !== false) })
  waterQuality(context)
  document.subsection('References')
  cited.forEach((work, i) => document.paragraph(`[${i + 1}] ${REFERENCES[work]}`, 'small'))
}
