import sharp from 'sharp';

export const COLOURS = {
  red: [255, 0, 0],
  green: [0, 255, 0],
  blue: [0, 0, 255],
  yellow: [255, 255, 0],
  white: [255, 255, 255],
};

/** Red and green above, blue and yellow below. */
export function quadrants(width = 120, height = 80) {
  const data = Buffer.alloc(width * height * 3);
  const order = [COLOURS.red, COLOURS.green, COLOURS.blue, COLOURS.yellow];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      data.set(order[(y < height / 2 ? 0 : 2) + (x < width / 2 ? 0 : 1)], (y * width + x) * 3);
  }
  return sharp(data, { raw: { width, height, channels: 3 } });
}

export const UPRIGHT = ['red', 'green', 'blue', 'yellow'];

export const solid = (background, width = 60, height = 40) =>
  sharp({ create: { width, height, channels: 4, background } });

export const png = (background = 'red') => solid(background).png().toBuffer();

/** Stored as a camera would: turned so that the EXIF tag makes it upright again. */
export async function oriented(orientation) {
  const [width, height] = [120, 80];
  const upright = await quadrants(width, height).raw().toBuffer();
  const [w, h] = orientation > 4 ? [height, width] : [width, height];
  // Where the stored pixel (x, y) is shown, from the EXIF standard's table of row 0 and column 0.
  const shownAt = (x, y) =>
    [
      [x, y],
      [w - 1 - x, y],
      [w - 1 - x, h - 1 - y],
      [x, h - 1 - y],
      [y, x],
      [h - 1 - y, x],
      [h - 1 - y, w - 1 - x],
      [y, w - 1 - x],
    ][orientation - 1];
  const stored = Buffer.alloc(upright.length);
  for (let y = 0; y < h; y++) {
    for (let x = 0; x < w; x++) {
      const [column, row] = shownAt(x, y);
      upright.copy(stored, (y * w + x) * 3, (row * width + column) * 3, (row * width + column + 1) * 3);
    }
  }
  return sharp(stored, { raw: { width: w, height: h, channels: 3 } })
    .withMetadata({ orientation })
    .jpeg({ quality: 95 })
    .toBuffer();
}

/** Three frames: the quadrants, all red, all blue. */
export async function animation() {
  const frames = await Promise.all([quadrants(60, 40).ensureAlpha().png().toBuffer(), png('red'), png('blue')]);
  return sharp(frames, { join: { animated: true } })
    .gif({ delay: [100, 200, 300], loop: 3 })
    .toBuffer();
}

export async function pixel(picture, shareX, shareY, page = 0) {
  const { data, info } = await sharp(picture, { page, ignoreIcc: true })
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const start = (Math.floor(info.height * shareY) * info.width + Math.floor(info.width * shareX)) * 4;
  return [...data.subarray(start, start + 4)];
}

/** The colour names of the four quarters, in reading order. */
export function quarters(picture, page = 0) {
  const places = [
    [0.25, 0.25],
    [0.75, 0.25],
    [0.25, 0.75],
    [0.75, 0.75],
  ];
  return Promise.all(
    places.map(async ([x, y]) => {
      const found = await pixel(picture, x, y, page);
      return (
        Object.keys(COLOURS).find((name) => COLOURS[name].every((value, at) => Math.abs(value - found[at]) < 40)) ??
        found
      );
    }),
  );
}
