/** The picture's colours: from night blue through teal to yellow, lighter all the way, so that it reads in grey. */

const stops = [
  [30, 18, 74],
  [45, 66, 150],
  [28, 122, 176],
  [24, 170, 160],
  [112, 205, 108],
  [222, 224, 70],
  [255, 248, 190],
];
const shades = 256;

export const gradient = `linear-gradient(to right, ${stops.map((stop) => `rgb(${stop.join()})`).join()})`;

/** As a canvas holds them, with red in the lowest byte. */
const palette = new Uint32Array(shades).map((_, shade) => {
  const place = (shade / shades) * (stops.length - 1);
  const [below, share] = [Math.floor(place), place % 1];
  return stops[below].reduce(
    (colour, part, k) => colour | (Math.round(part + share * (stops[below + 1][k] - part)) << (8 * k)),
    0xff000000,
  );
});

/** Values beyond the range take the colour of its end, and NaN is grey. */
export function colourOf(value: number, low: number, high: number): number {
  const share = high > low ? (value - low) / (high - low) : 0.5 + 0 * value;
  return palette[Math.min(shades - 1, Math.max(0, Math.floor(share * shades)))] ?? 0xff808080;
}

export const darkened = (colour: number): number => 0xff000000 | ((colour >>> 1) & 0x7f7f7f);
