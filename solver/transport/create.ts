import type { Carrier } from './carrier.ts'
import { ChannelSpace } from './particles/channel-space.ts'
import { TrainCarrier } from './particles/characteristics-1d.ts'
import { TriangleSpace } from './particles/triangle-space.ts'
import { WalkCarrier } from './particles/walk.ts'
import { Rounds } from './rounds.ts'
import type { Transport, TransportSetup } from './transport.ts'
import { VolumeCarrier } from './volumes.ts'
import { FlowState } from './flow-state.ts'

export function createTransport(setup: TransportSetup): Transport {
  const water = new FlowState(setup)
  return new Rounds(water, carriersOn(water), setup.snapshot)
}

function carriersOn(water: FlowState): Carrier[] {
  const { substances, transport, mesh } = water.model
  if (transport.method !== 'particles' || substances.length === 0)
    return substances.map((_, substance) => new VolumeCarrier(water, substance))
  const space = mesh.kind === 'channel' ? new ChannelSpace(water, mesh) : new TriangleSpace(water, mesh)
  return substances.map((_, substance) =>
    space instanceof ChannelSpace && !water.disperses
      ? new TrainCarrier(water, substance, space)
      : new WalkCarrier(water, substance, space),
  )
}
