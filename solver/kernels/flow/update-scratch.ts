// What an update's scratch holds for each two cells: their offsets in the arrays of 64 bytes, and then vectors.

/** The depth that friction goes by. */
export const DEPTH = 16
/** That depth times the velocity, and then the velocity. */
export const X = 32
export const Y = 48
export const SPEED = 64
/** Roughness, and then k in du/dt = -k |u| u. */
export const DRAG = 80
/** The s of the step's bound. */
export const WAVE = 96
/** The depth of the cell's wet part, and how much the mean depth rose. */
export const WET_DEPTH = 112
export const RISE = 128
export const PAIR_BYTES = 144
