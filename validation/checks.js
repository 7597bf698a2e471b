// The rows of a case's table. Each says what was compared with what, and whether it is within its limit.
const shown = (value) => String(Number(value.toPrecision(5)));
const percent = (share) => `${(100 * share).toFixed(2)} %`;

export function within(quantity, value, reference, share) {
  const error = value / reference - 1;
  const limit = `± ${Number((100 * share).toPrecision(3))} %`;
  return {
    quantity,
    reference: shown(reference),
    value: shown(value),
    error: percent(error),
    limit,
    pass: Math.abs(error) <= share,
  };
}

export function between(quantity, value, reference, low, high) {
  return { ...within(quantity, value, reference, 0), limit: `${low} to ${high}`, pass: value >= low && value <= high };
}

export function near(quantity, value, reference, distance) {
  const error = value - reference;
  return {
    quantity,
    reference: shown(reference),
    value: shown(value),
    error: error.toPrecision(2),
    limit: `± ${distance}`,
    pass: Math.abs(error) <= distance,
  };
}

export function atLeast(quantity, value, reference, least) {
  return { ...near(quantity, value, reference, 0), limit: `≥ ${least}`, pass: value >= least };
}

export function atMost(quantity, value, most) {
  return { quantity, reference: '', value: shown(value), error: '', limit: `≤ ${most}`, pass: value <= most };
}

/** A comparison for which nothing sets a limit. */
export function beside(quantity, value, reference) {
  return {
    ...near(quantity, value, reference, 0),
    error: shown(Number((value - reference).toPrecision(2))),
    limit: 'none',
    pass: undefined,
  };
}
