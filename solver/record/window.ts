/**
 * One piece of the flow record: the volumes (m³) that passed between two times, in the order of `Cells`.
 *
 * Windows follow each other from 0 to the end, and one ends at every frame time and wherever a water source starts
 * or stops. A cell's volume is its first volume plus what the windows bring, to rounding, and is taken as linear in
 * time within a window. A window may pass many times a cell's volume through it, even through a cell that is dry at
 * both of its ends. A steady flow is one window that balances in every cell, scaled to the span that is needed.
 */
export interface FlowWindow {
  start: number
  end: number
  /** Through each inner face, from left to right. */
  faces: Float64Array
  /** Through each open face, into the model. */
  open: Float64Array
  /** Into the model at each of the layout's other ports: water sources, rain, evaporation and infiltration. */
  sources: Float64Array
  /** Through each of the layout's links, from `from` to `to`. */
  links: Float64Array
  /** Central-upwind with every-step transport only: what its flux swaps both ways through each inner face. */
  exchange?: Float64Array
}
