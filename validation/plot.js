// A line plot as SVG text, which diffs well and needs no browser or Python to make.
const [width, height] = [640, 380];
const frame = { left: 70, right: width - 20, top: 20, bottom: height - 50 };
const colours = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Gives the pixel of a value, and round values for the ticks. A `range` may run backwards. */
function axis({ log, range }, values, from, to) {
  const warp = log ? Math.log10 : (value) => value;
  const warped = (range ?? values).map(warp).filter(Number.isFinite);
  const [least, most] = [Math.min, Math.max].map((pick) => warped.reduce((a, b) => pick(a, b)));
  const margin = range ? 0 : 0.04 * (most - least);
  const [low, high] = [least - margin, most + margin];
  const rough = (high - low) / 7;
  const step = [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
  const ticks = [];
  if (log && high - low < 3) {
    for (let power = Math.floor(low); power <= high; power++) ticks.push(...[1, 2, 5].map((m) => m * 10 ** power));
  } else {
    const stride = log ? Math.ceil(step) : step;
    for (let k = Math.ceil(low / stride); k * stride <= high; k++) ticks.push(log ? 10 ** (k * stride) : k * stride);
  }
  const [start, end] = range && range[0] > range[1] ? [to, from] : [from, to];
  return {
    pixel: (value) => Number((start + ((warp(value) - low) / (high - low)) * (end - start)).toFixed(1)),
    ticks: ticks.filter((tick) => warp(tick) >= low && warp(tick) <= high),
  };
}

const tickText = (value) =>
  value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(0) : Number(value.toPrecision(6));

/** Each series is `{ label, points: [[x, y]], dots?, reference? }`; references are drawn in black. */
export function plot({ x, y, series }) {
  const all = series.flatMap(({ points }) => points);
  const across = axis(
    x,
    all.map(([value]) => value),
    frame.left,
    frame.right,
  );
  const up = axis(
    y,
    all.map(([, value]) => value),
    frame.bottom,
    frame.top,
  );
  const box = `x="${frame.left}" y="${frame.top}" width="${frame.right - frame.left}" height="${frame.bottom - frame.top}"`;
  let coloured = 0;
  const marks = series.map(({ label, points, dots, reference }, k) => {
    const colour = reference ? '#000' : colours[coloured++ % colours.length];
    const stroke = `fill="none" stroke="${colour}" stroke-width="${dots ? 4 : 1.4}" stroke-linecap="round"`;
    const pixels = points.map(([a, b]) => `${across.pixel(a)} ${up.pixel(b)}`);
    const path = dots ? [...new Set(pixels)].map((pixel) => `M${pixel}h0`).join('') : `M${pixels.join('L')}`;
    const row = frame.top + 16 * (k + 1);
    return [
      `<path d="${path}" ${stroke} clip-path="url(#frame)"/>`,
      `<path d="M${frame.right - (dots ? 18 : 28)} ${row - 4}h${dots ? 0 : 20}" ${stroke}/>`,
      `<text x="${frame.right - 34}" y="${row}" text-anchor="end">${escape(label)}</text>`,
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="100%" height="100%" fill="#fff"/><clipPath id="frame"><rect ${box}/></clipPath>`,
    ...across.ticks.flatMap((tick) => [
      `<path d="M${across.pixel(tick)} ${frame.top}V${frame.bottom}" stroke="#e4e4e4"/>`,
      `<text x="${across.pixel(tick)}" y="${frame.bottom + 16}" text-anchor="middle">${tickText(tick)}</text>`,
    ]),
    ...up.ticks.flatMap((tick) => [
      `<path d="M${frame.left} ${up.pixel(tick)}H${frame.right}" stroke="#e4e4e4"/>`,
      `<text x="${frame.left - 6}" y="${up.pixel(tick) + 4}" text-anchor="end">${tickText(tick)}</text>`,
    ]),
    `<rect ${box} fill="none" stroke="#555"/>`,
    `<text x="${(frame.left + frame.right) / 2}" y="${height - 12}" text-anchor="middle">${escape(x.label)}</text>`,
    `<text transform="translate(16 ${(frame.top + frame.bottom) / 2}) rotate(-90)" text-anchor="middle">${escape(y.label)}</text>`,
    ...marks.flat(),
    '</svg>\n',
  ].join('\n');
}
