/** The same function, which works out each answer once. Its arguments must be plain data. */
export function remembered<Arguments extends unknown[], Result>(
  find: (...values: Arguments) => Result,
): (...values: Arguments) => Result {
  const known = new Map<string, Result>();
  return (...values) => {
    const key = JSON.stringify(values);
    if (!known.has(key)) known.set(key, find(...values));
    return known.get(key)!;
  };
}
