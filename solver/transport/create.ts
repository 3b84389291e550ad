import type { Carrier } from './carrier.ts'
import { ChannelSpace } from './particles/channel-space.ts'
import { TrainCarrier } from './particles/characteristics-1d.ts'
import { TriangleSpace } from './particles/triangle-space.ts'
import { WalkCarrier } from './particles/walk.ts'
import { hasDispersionRange, RangedTransport } from './dispersion-range.ts'
import { ReactionStep } from './reaction-step.ts'
import { Rounds } from './rounds.ts'
import type { Transport, TransportSetup } from './transport.ts'
import { VolumeCarrier } from './volumes.ts'
import { FlowState } from './flow-state.ts'

export const createTransport = (setup: TransportSetup): Transport =>
  hasDispersionRange(setup.model) ? new RangedTransport(setup, createRounds) : createRounds(setup)

function createRounds(setup: TransportSetup): Transport {
  const water = new FlowState(setup)
  const { substances, transport } = water.model
  if (transport.method === 'particles' && substances.length > 0)
    return new Rounds(water, particlesOn(water), setup.snapshot)
  const carriers = substances.map((_, substance) => new VolumeCarrier(water, substance))
  return new Rounds(
    water,
    carriers,
    setup.snapshot,
    water.reacts ? new ReactionStep(water, carriers) : undefined,
  )
}

function particlesOn(water: FlowState): Carrier[] {
  const { substances, mesh } = water.model
  const space = mesh.kind === 'channel' ? new ChannelSpace(water, mesh) : new TriangleSpace(water, mesh)
  return substances.map((_, substance) =>
    space instanceof ChannelSpace && !water.disperses && water.linkRates.length === 0
      ? new TrainCarrier(water, substance, space)
      : new WalkCarrier(water, substance, space),
  )
}
