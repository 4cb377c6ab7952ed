import fc from 'fast-check';
import sharp from 'sharp';
import { Catalogue } from '../src/presets/catalogue';
import { renderedWidth } from '../src/presets/geometry';
import { transform } from '../src/presets/transform';
import { animation, oriented, pixel, quadrants, quarters, solid, UPRIGHT } from './support/pictures';

const run = (input, preset, format = 'png', maxPixels = 1e8) =>
  transform({ input, preset, format, maxPixels, label: '"it"' });

describe.each([1, 2, 3, 4, 5, 6, 7, 8])('EXIF orientation %d', (orientation) => {
  test.each([
    [{}, [120, 80], UPRIGHT],
    [{ width: 60 }, [60, 40], UPRIGHT],
    [{ rotate: 90, width: 40 }, [40, 60], ['blue', 'red', 'yellow', 'green']],
    [{ rotate: -180 }, [120, 80], ['yellow', 'blue', 'green', 'red']],
    [{ flip: 'horizontal' }, [120, 80], ['green', 'red', 'yellow', 'blue']],
    [{ flip: 'vertical', height: 40 }, [60, 40], ['blue', 'yellow', 'red', 'green']],
    [{ flip: 'horizontal', rotate: 90 }, [80, 120], ['yellow', 'green', 'blue', 'red']],
    [{ flip: 'horizontal', rotate: 90, width: 40 }, [40, 60], ['yellow', 'green', 'blue', 'red']],
    [{ crop: { left: 60, top: 0, width: 999, height: 80 } }, [60, 80], ['green', 'green', 'yellow', 'yellow']],
    [{ crop: { left: 0, top: 0, width: 120, height: 40 }, flip: 'both' }, [120, 40], ['green', 'red', 'green', 'red']],
    [
      { crop: { left: 0, top: 0, width: 120, height: 40 }, rotate: 90, width: 20 },
      [20, 60],
      ['red', 'red', 'green', 'green'],
    ],
  ])('with %j', async (preset, size, colours) => {
    const { data, width, height } = await run(await oriented(orientation), preset);
    expect([width, height]).toEqual(size);
    expect(await quarters(data)).toEqual(colours);
  });
});

test.each([
  [{ width: 50, height: 50 }, [50, 33]],
  [{ width: 500, height: 500 }, [120, 80]],
  [{ width: 50, height: 50, fit: 'outside' }, [75, 50]],
  [{ width: 200, height: 200, fit: 'cover' }, [200, 200]],
  [{ width: 50, height: 50, fit: 'contain' }, [50, 50]],
  [{ width: 50, height: 50, fit: 'fill' }, [50, 50]],
  [{ width: 60, fit: 'fill' }, [60, 40]],
])('%j gives %j', async (preset, size) => {
  const { width, height } = await run(await quadrants().png().toBuffer(), preset);
  expect([width, height]).toEqual(size);
});

test('the width in a srcset is the width that is rendered', async () => {
  const input = await quadrants().png().toBuffer();
  const side = fc.integer({ min: 10, max: 200 });
  const presets = fc.record(
    {
      width: side,
      height: side,
      fit: fc.constantFrom('inside', 'cover', 'contain', 'fill', 'outside'),
      rotate: fc.constantFrom(30, 90, 180),
      crop: fc.constant({ left: 10, top: 10, width: 50, height: 500 }),
    },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(presets, async (preset) => {
      expect(
        Math.abs((await run(input, preset)).width - renderedWidth(preset, { width: 120, height: 80 })),
      ).toBeLessThanOrEqual(2);
    }),
    { numRuns: 60 },
  );
});

test.each(['jpeg', 'png', 'webp', 'avif'])(
  '%s drops the GPS position and keeps the colours of a wide-gamut picture',
  async (format) => {
    const exif = { IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 3230/100' } };
    const input = await solid('rgb(220, 40, 60)').withIccProfile('p3').withExif(exif).jpeg({ quality: 100 }).toBuffer();
    expect((await sharp(input).metadata()).exif).toBeDefined();
    expect(Math.abs((await pixel(input, 0.5, 0.5))[0] - 220)).toBeGreaterThan(10);

    const { data } = await run(input, { width: 30 }, format);
    const { exif: kept, xmp } = await sharp(data).metadata();
    expect([kept, xmp]).toEqual([undefined, undefined]);
    const colour = await pixel(data, 0.5, 0.5);
    [220, 40, 60].forEach((value, channel) => expect(Math.abs(colour[channel] - value)).toBeLessThan(6));
  },
);

test('transparency survives in PNG and WebP, turns white in JPEG, and takes a background', async () => {
  const clear = await solid('#00000000').png().toBuffer();
  const centre = async (preset, format) => pixel((await run(clear, preset, format)).data, 0.5, 0.5);
  expect((await centre({ width: 30 }, 'png'))[3]).toBe(0);
  expect((await centre({ width: 30 }, 'webp'))[3]).toBe(0);
  expect(await centre({ width: 30 }, 'jpeg')).toEqual([255, 255, 255, 255]);
  expect(await centre({ background: '#00f' }, 'png')).toEqual([0, 0, 255, 255]);
});

test('the margin of contain is clear, or white in JPEG', async () => {
  const input = await quadrants().jpeg().toBuffer();
  const margin = async (format) =>
    pixel((await run(input, { width: 90, height: 200, fit: 'contain' }, format)).data, 0.5, 0.02);
  expect((await margin('png'))[3]).toBe(0);
  expect(await margin('jpeg')).toEqual([255, 255, 255, 255]);
});

describe.each(['gif', 'webp'])('an animated GIF as %s', (format) => {
  test.each([
    [{ width: 30 }, [30, 20], UPRIGHT],
    [{ width: 20, height: 20, fit: 'cover', sharpen: true }, [20, 20], UPRIGHT],
    [{ rotate: 90 }, [40, 60], ['blue', 'red', 'yellow', 'green']],
    [{ flip: 'vertical', background: 'white' }, [60, 40], ['blue', 'yellow', 'red', 'green']],
    [{ crop: { left: 0, top: 20, width: 60, height: 20 } }, [60, 20], ['blue', 'yellow', 'blue', 'yellow']],
  ])('keeps its frames, their order and their timing under %j', async (preset, size, first) => {
    const { data, width, height } = await run(await animation(), preset, format);
    expect([width, height]).toEqual(size);
    expect(await sharp(data).metadata()).toMatchObject({ pages: 3, delay: [100, 200, 300], loop: 3 });
    expect(await quarters(data, 0)).toEqual(first);
    expect(await quarters(data, 2)).toEqual(['blue', 'blue', 'blue', 'blue']);
  });
});

test('an animation gives its first frame in a still format', async () => {
  const { data, height } = await run(await animation(), {}, 'jpeg');
  expect([height, await quarters(data)]).toEqual([40, UPRIGHT]);
});

test('quality and sharpen change the result', async () => {
  const input = await quadrants().blur(3).png().toBuffer();
  const size = async (preset) => (await run(input, preset, 'jpeg')).data.length;
  expect(await size({ quality: 10 })).toBeLessThan(await size({ quality: 95 }));
  expect((await run(input, { sharpen: 3 })).data.equals((await run(input, {})).data)).toBe(false);
});

test.each(['jpeg', 'png', 'webp'])('half a %s is a clear error', async (format) => {
  const whole = await quadrants(800, 600).toFormat(format).toBuffer();
  await expect(run(whole.subarray(0, whole.length / 2), { width: 50 })).rejects.toMatchObject({
    code: 'MEDIA_PICTURE_DAMAGED',
    message: expect.stringMatching(/"it" could not be rendered, and may be damaged or cut short/),
  });
});

test('the pixel limit is judged from the header, and counts every frame', async () => {
  const liar = await quadrants().jpeg().toBuffer();
  const frame = liar.indexOf(Buffer.from([0xff, 0xc0]));
  liar.writeUInt16BE(60_000, frame + 5);
  liar.writeUInt16BE(60_000, frame + 7);
  await expect(run(liar, { width: 50 })).rejects.toMatchObject({
    code: 'MEDIA_PICTURE_TOO_LARGE',
    message: expect.stringContaining('60000 by 60000'),
  });
  await expect(run(await animation(), {}, 'gif', 60 * 40 * 3 - 1)).rejects.toThrow('each of 3 frames');
  await expect(run(await animation(), {}, 'gif', 60 * 40 * 3)).resolves.toMatchObject({ width: 60 });
});

/** Frames of two by two pixels, each unlike the last. */
function flicker(frames) {
  const data = Buffer.concat(Array.from({ length: frames }, (_, at) => Buffer.alloc(12, (at % 2) * 255)));
  return sharp(data, { raw: { width: 2, height: 2 * frames, pageHeight: 2, channels: 3 }, animated: true })
    .gif()
    .toBuffer();
}

test.each([
  ['a still', () => quadrants().png().toBuffer(), { width: 16_000, height: 16_000, fit: 'fill', sharpen: 10 }, 'png'],
  ['frame by frame', () => flicker(10_000), { width: 60, height: 60, fit: 'fill', rotate: 90, sharpen: 10 }, 'gif'],
])('a render that takes too long is given up, and not called damaged: %s', async (_name, make, preset, format) => {
  const job = { input: await make(), preset, format, maxPixels: 1e8, maxSeconds: 1, label: '"it"' };
  const started = Date.now();
  await expect(transform(job)).rejects.toMatchObject({
    code: 'MEDIA_PICTURE_TOO_LARGE',
    message: expect.stringMatching(/"it" took longer to render than the limit of 1 s/),
  });
  expect(Date.now() - started).toBeLessThan(15_000);
});

test('the pixel limit also counts the frames of an animation as a preset enlarges them', async () => {
  const preset = { width: 100, height: 100, fit: 'cover', rotate: 90 };
  await expect(run(await flicker(4), preset, 'gif', 39_999)).rejects.toMatchObject({
    code: 'MEDIA_PICTURE_TOO_LARGE',
    message: expect.stringContaining('100 by 100 pixels in each of 4 frames'),
  });
  await expect(run(await flicker(4), preset, 'gif', 40_000)).resolves.toMatchObject({ width: 100 });
});

test('a result too tall for its format is not called damaged', async () => {
  await expect(run(await solid('red', 2, 17_000).png().toBuffer(), { width: 2 }, 'webp')).rejects.toMatchObject({
    code: 'MEDIA_PICTURE_TOO_LARGE',
    message: expect.stringContaining('too large for the WebP format'),
  });
});

test.each([
  [{ thumb: { width: 0 } }, /width to be a whole number from 1 to 16383, got 0/],
  [{ thumb: { height: 16_384 } }, /got 16384/],
  [{ thumb: { widht: 5 } }, /unknown option "widht"/],
  [{ thumb: { format: 'bmp' } }, /one of jpeg, png/],
  [{ thumb: { widths: [] } }, /list of widths/],
  [{ thumb: { crop: { width: 5 } } }, /left, top, width, height/],
  [{ thumb: { background: 'blurple' } }, /CSS colour.*"blurple"/],
  [{ thumb: { original: true, width: 5 } }, /is the original/],
  [{ 'a/b': {} }, /needs a name/],
  [{ _thumbnail: {} }, /needs a name/],
  [{ thumb: 150 }, /must be an object/],
])('the presets %j are refused', async (presets, message) => {
  await expect(Catalogue.from(presets)).rejects.toThrow(message);
});
