// The flow kernel's memory. Both the kernel and its driver (solver/flow) read this file.

/** Water no deeper than this (m) has no velocity and does not flow. */
export const DRY = 1e-6
/** A puddle has a mean depth under this (m) and under this share of its cell's relief. It is damped as by waves of this speed (m/s). */
export const PUDDLE = 1e-3
export const PUDDLE_SHARE = 0.003
export const PUDDLE_WAVE = 5.0
/** A cell at level l takes steps of 2^l ticks. */
export const LEVELS = 8
/** The level of a cell that is dry and far from water. */
export const ASLEEP = 127
/** Added to the level of the outermost dry cells that are awake: water that reaches one calls for a new plan. */
export const FENCE = 128
export const BINS_PER_OCTAVE = 8

// The header holds the address of each array.
/** 64 bytes a cell: level, depth | u, v | momentum gained | volume gained, time of the state. */
export const STATE = 1024
/** 64 bytes a cell: bed, 1 / area | wave and drift bounds | roughness, ticks in a step | wall normal × length. */
export const GROUND = 1028
/** 32 bytes a cell: greatest depth and speed | time of first wetting, friction rate. */
export const TRACK = 1032
/** 96 bytes a cell: ∂x, ∂y and ∂t of (level, depth), then of (u, v). */
export const SLOPE = 1036
/** 64 bytes a cell: inverse of Σ d dᵀ (xx, xy, yy), face share, slack, perimeter, width, bed offset. */
export const SHAPE = 1040
/** 16 bytes a cell: x, y. */
export const POSITION = 1044
/** 32 bytes a face: left and right cell (u32), length, normal. */
export const FACE = 1048
/** 16 bytes a face: from the left cell to the face. In a channel, from the left cell and from the right. */
export const REACH = 1052
/** A double a face: the volume passed. */
export const PASSED = 1056
export const EXCHANGE = 1060
export const AROUND_START = 1064
export const AROUND = 1068
/** For each cell, the first face whose left cell is this or a later one. */
export const FIRST_FACE = 1072
/** For each cell, the first face that touches this or a later one. */
export const FIRST_TOUCH = 1076
export const CELL_LIST = 1080
export const FACE_LIST = 1084
/** A byte a cell. */
export const LEVEL = 1088
export const RING = 1092
/** 16 bytes a cell: s and |u|. */
export const SPEED = 1096
export const NEAR_SPEED = 1100
export const RATE = 1104
export const HISTOGRAM = 1108
/** `SHARE_BYTES` for each thread. */
export const SHARES = 1112
/** A `Column` for each cell. */
export const COLUMN = 1116
/** 32 bytes a cell: greatest depth × speed and hazard rating | time wet, greatest level. */
export const HAZARD = 1120
// With a sub-grid bed.
/** A `CellBed` for each cell, and a `FaceBed` for each face. */
export const CELL_BED = 1124
export const FACE_BED = 1128
/** `TABLE_BYTES` for each cell, and for each face. */
export const CELL_TABLE = 1132
export const FACE_TABLE = 1136
/** Beside each entry of `AROUND`: the level at which its face opens (f64), and the face (u32). */
export const SILL = 1140
export const AROUND_FACE = 1144
/** 32 bytes a cell: what the predictor has lately given too much, of depth and of (u, v). */
export const BIAS = 1148
// With viscosity.
/** A `Mixing` for each cell, and for each face its length over the distance between its cells (f64). */
export const MIXING = 1216
export const CONDUCTANCE = 1220

// Records. Each field is a double, and two that are 16 bytes apart from the start load as one vector.
/** The water in a cell, as it follows from the state. */
export const COLUMN_BYTES = 64
/** The depth of a flat bed on which water would run as fast, and the power of it that speed follows from place to place. */
export const COLUMN_CONVEYANCE = 0
export const COLUMN_SHEAR = 8
/** How far it keeps discharge and energy over a step, and the share of the scheme's damping of velocity that it needs. */
export const COLUMN_STEP = 16
export const COLUMN_DAMPING = 24
/** The depth of the wet part, and the s of the step's bound. */
export const COLUMN_DEPTH = 32
export const COLUMN_SIGNAL = 40
/** How far it is a sheet that follows the ground, and not a pool. */
export const COLUMN_SHEET = 48
export const COLUMN_VISCOSITY = 56

/** Over `BED_TOP` of mean depth, a cell or face is all wet: depth and conveyance are then ratio × mean + excess / mean. */
export const BED_MEAN = 0
export const BED_TOP = 8
export const BED_EXCESS = 16
export const BED_RATIO = 32
export const FACE_BED_BYTES = 40
export const BED_WAVE_EXCESS = 40
/** See `Grain` in solver/model/tables: xx, yy and xy of `across`, `stepped` and `planar`. */
export const BED_ACROSS = 48
export const BED_ACROSS_XY = 64
export const BED_STEPPED = 72
export const BED_FLOOR = 80
export const BED_PLANAR = 88
export const CELL_BED_BYTES = 96

/** Eight keys (f32), and a row of four for each. A cell's: mean depth → rise, wave, depth, conveyance. A face's: level - mean bed → mean depth, 0, depth, conveyance. */
export const TABLE_BYTES = 160
export const TABLE_ROWS = 32

/** The given viscosity, Smagorinsky's length², and what a unit of viscosity adds to the signal. */
export const MIXING_GIVEN = 0
export const MIXING_LENGTH = 8
export const MIXING_SIGNAL = 16
export const MIXING_BYTES = 24

// Settings (i32).
export const CELL_COUNT = 1152
export const IS_CHANNEL = 1156
export const IS_SECOND_ORDER = 1160
export const IS_CENTRAL_UPWIND = 1164
/** 0 for none, 1 for Manning (roughness g n²), 2 for Nikuradse (roughness 12 / kₛ). */
export const FRICTION_LAW = 1168
export const IS_SUBGRID = 1172
export const IS_VISCOUS = 1224
// Settings (f64).
export const GRAVITY = 1176
export const THETA = 1184
export const ARRIVAL = 1192
export const WET = 1200
/** The viscosity's multiple of depth × shear velocity. */
export const DEPTH_MIXING = 1208

// Where each level starts in the lists (i32).
export const CELL_LIST_START = 1280
export const FACE_LIST_START = 1344

// The tick in hand (f64).
/** The time at which the steps start (for slopes) or end (for faces and updates). */
export const NOW = 1408
/** What a face's volume counts for in `PASSED`: 1, or a Runge-Kutta stage's weight. */
export const WEIGHT = 1416
/** 1 where an update's state is a final one, which counts for the maxima. */
export const IS_FINAL = 1424
/** The length of the step in hand, for each level. */
export const SPAN = 1472
export const HEADER_END = 2048

export const SLOPES_JOB = 0
export const FACES_JOB = 1
export const UPDATE_JOB = 2
export const QUIT_JOB = 3

// A thread's share of a job.
export const SHARE_BYTES = 32768
export const SHARE_STATUS = 0
export const SHARE_SLEEPERS = 4
export const SHARE_JOB = 8
export const SHARE_LOWEST = 12
export const SHARE_HIGHEST = 16
/** The piece in hand has the cells from here up to `SHARE_END`. */
export const SHARE_BEGIN = 20
export const SHARE_END = 24
/** How many of its pieces have been claimed. */
export const SHARE_CLAIMED = 28
/** An update's greatest rate × ticks in a step. NaN where a value is not finite. */
export const SHARE_PACE = 32
export const SHARE_MIN_DEPTH = 40
/** How many shares the job has, and how many pieces this one. */
export const SHARE_COUNT = 48
export const SHARE_PIECES = 52
/** What a face gives to another share's cell lands here. */
export const SHARE_SPARE = 64
/** Where each piece's cells begin, and where the last one's end. */
export const SHARE_CUTS = 128
/** Where one loop over a block leaves its results for the next. */
export const SHARE_SCRATCH = 192

/**
 * A pass takes its cells or faces in blocks of this many, through several short loops. One long loop would wait on
 * its own square roots and divisions, where short ones let the processor overlap their turns.
 */
export const BLOCK = 32
