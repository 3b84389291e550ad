import { Rounds } from './rounds.ts'
import type { Transport, TransportSetup } from './transport.ts'
import { VolumeCarrier } from './volumes.ts'
import { Water } from './water.ts'

export function createTransport(setup: TransportSetup): Transport {
  const water = new Water(setup)
  const carriers = setup.model.substances.map((_, substance) => new VolumeCarrier(water, substance))
  return new Rounds(water, carriers, setup.snapshot)
}
