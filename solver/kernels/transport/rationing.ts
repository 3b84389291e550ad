// A cell beside faster ones has one allowance of corrections for its whole step. Were it first come, first served, the
// early steps of a fast face would use it up and the late ones get none, and the fast cell would swing to and fro.
import { add, splat, vmin } from '../common/simd'
import { aroundCell, aroundFace, aroundStart, blockShift, left } from './mesh'
import { parts } from './pairs'
import { shareThatFits } from './passes'
import { cellList, faceLevels, faceSlots, passages, rates, rations, reachedLevels } from './schedule'
import { Substance } from './substance'

/**
 * Call it as these cells begin a step, once their faces have asked. Each finer face is expected to do in all its steps
 * what it does in this first one. A ration only lowers what `grant` gives, so the bounds do not rest on that guess.
 */
export function ration(substance: Substance, from: i32, to: i32, level: i32, step: f64): void {
  const cells = cellList.items
  for (let k = from; k < to; k++) {
    const cell = cells[k]
    if (<i32>reachedLevels[cell] == level) continue
    const parcel = substance.parcels[cell]
    let asked = parcel.asked
    let gain = parcel.gain
    let held = parcel.held
    for (let entry = aroundStart[cell]; entry < aroundStart[cell + 1]; entry++) {
      const face = aroundFace[entry]
      const slot = faceSlots[face]
      if (slot < 0 || <i32>faceLevels[face] == level || !substance.active[left[face] >> blockShift]) continue
      const later = <f64>((1 << (<i32>faceLevels[face] - level)) - 1)
      const receives = substance.parcelAt(passages[slot].to) == parcel
      const water = ((step * later) / (later + 1)) * (rates[slot].swap + (receives ? rates[slot].flow : 0))
      asked = add(asked, parts((receives ? later : -later) * passages[slot].correction))
      gain += water * (substance.parcels[aroundCell[entry]].value - parcel.value)
      held += water
    }
    const atFirst = shareThatFits(parcel.room, parcel.held, parcel.gain, parcel.asked)
    rations[cell] = vmin(vmin(atFirst, shareThatFits(parcel.room, held, gain, asked)), splat(1))
  }
}
