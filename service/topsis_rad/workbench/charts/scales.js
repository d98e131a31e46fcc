// From values to pixels, and round numbers for an axis.

export function linear([low, high], [start, stop]) {
  return (value) => start + ((value - low) / (high - low)) * (stop - start);
}

/** The least and greatest of the values, moved apart by a share of their distance. */
export function extent(values, margin = 0) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low > high) return [0, 1];
  const room = low === high ? Math.abs(low) / 10 || 1 : (high - low) * margin;
  return [low - room, high + room];
}

/** The 1, 2 or 5 times a power of ten that cuts a span into at most so many parts. */
export function roundStep(span, parts) {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  return dropFloatNoise(
    [1, 2, 5, 10].find((factor) => factor * power * parts >= span * 0.999) * power,
  );
}

export function ticks([low, high], parts) {
  const step = roundStep(high - low, Math.max(parts, 2));
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, index) =>
    dropFloatNoise((first + index) * step),
  );
}

/** Widens a range to the nearest ticks. */
export function roundOut([low, high], parts) {
  const step = roundStep(high - low, parts);
  return [
    dropFloatNoise(Math.floor(low / step) * step),
    dropFloatNoise(Math.ceil(high / step) * step),
  ];
}

/** Drops the noise that binary fractions leave, as in 0.30000000000000004. */
export function dropFloatNoise(value) {
  return Number(value.toPrecision(14)) + 0;
}
