/**
 * Raised whenever the same inputs come to give other results. Stored results of a lower version are marked as out of
 * date, and their flows and checkpoints are not used again.
 */
export const METHOD_VERSION = 2
