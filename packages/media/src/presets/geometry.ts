import type { Preset } from './preset';

export interface Size {
  width: number;
  height: number;
}

/** The part of `crop` that lies in the picture: at least its last row and column. */
export function clampCrop(crop: NonNullable<Preset['crop']>, picture: Size): NonNullable<Preset['crop']> {
  const left = Math.min(crop.left, picture.width - 1);
  const top = Math.min(crop.top, picture.height - 1);
  const width = Math.min(crop.width, picture.width - left);
  return { left, top, width, height: Math.min(crop.height, picture.height - top) };
}

/** Whether the result has the preset's size whatever the picture's. */
export function isExactSize({ width, height, fit = 'inside' }: Preset): boolean {
  return width !== undefined && height !== undefined && fit !== 'inside' && fit !== 'outside';
}

/** How wide a preset's result will be, without rendering it. */
export function renderedWidth(preset: Preset, picture: Size): number {
  if (preset.width !== undefined && isExactSize(preset)) return preset.width;
  const cropped = preset.crop ? clampCrop(preset.crop, picture) : picture;
  const angle = ((preset.rotate ?? 0) * Math.PI) / 180;
  const [sin, cos] = [Math.abs(Math.sin(angle)), Math.abs(Math.cos(angle))];
  const width = cropped.width * cos + cropped.height * sin;
  const height = cropped.width * sin + cropped.height * cos;
  const scales = [preset.width && preset.width / width, preset.height && preset.height / height].filter(
    (scale) => scale !== undefined,
  );
  const scale = scales.length === 0 ? 1 : preset.fit === 'outside' ? Math.max(...scales) : Math.min(...scales);
  return Math.max(1, Math.round(width * Math.min(1, scale)));
}
