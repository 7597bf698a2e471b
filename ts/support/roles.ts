/** What an overset mesh does with each of its cells, numbered as the variable `overset` shows it. */
export const role = {
  /** Solved. */
  active: 1,
  /** Interpolated, and read by the active cells beside it. */
  fringe: -1,
  /** Interpolated, only so that it has the flow's values when it is uncovered. */
  covered: -2,
  /** Inside a body, and without a meaningful value. */
  hole: 0,
} as const;
