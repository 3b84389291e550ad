/** Below this head (m) a discharge is linear in it, since the slope of a root would be infinite at rest. */
const LINEAR_HEAD = 1e-3

/** √head, joined smoothly to a line through 0. */
export function softRoot(head: number): number {
  if (head >= LINEAR_HEAD) return Math.sqrt(head)
  return head > 0 ? (head * (3 - head / LINEAR_HEAD)) / (2 * Math.sqrt(LINEAR_HEAD)) : 0
}
