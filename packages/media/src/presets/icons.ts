import type { Size } from './geometry';

// Shapes only: a server may have no fonts.
const SHEET_MARKS = {
  audio: ['#8b5cf6', 'M44 64V44l15-3v20M44 64a4 4 0 1 1-8 0a4 4 0 0 1 8 0M59 61a4 4 0 1 1-8 0a4 4 0 0 1 8 0'],
  video: ['#db2777', 'M41 43v22l18-11z'],
  image: ['#059669', 'M34 66l10-14l7 9l4-5l7 10zM57 44h.1'],
  archive: ['#b45309', 'M46 24h4M46 32h4M46 40h4M43 49h10v14H43z'],
  pdf: ['#dc2626', 'M36 44h10v9H36zM53 44h7M53 53h7M36 62h24M36 70h14'],
  text: ['#2563eb', 'M36 46h24M36 55h24M36 64h15'],
  file: ['#64748b', 'M38 56h.1M48 56h.1M58 56h.1'],
} as const;

export type IconName = keyof typeof SHEET_MARKS | 'folder';

export function iconFor(mimeType: string | null): IconName {
  const type = mimeType ?? '';
  const family = (['audio', 'video', 'image', 'text'] as const).find((name) => type.startsWith(`${name}/`));
  if (family) return family;
  if (type === 'application/pdf') return 'pdf';
  if (/zip|tar$|rar|7z|xz|zstd/.test(type)) return 'archive';
  return /document|msword|rtf|xml/.test(type) ? 'text' : 'file';
}

function drawing(name: IconName): string {
  if (name === 'folder') return '<path fill="#f2b53c" stroke="#f2b53c" d="M16 26h22l7 8h35v38H16z"/>';
  const [colour, mark] = SHEET_MARKS[name];
  return `<g stroke="${colour}"><path fill="#fff" d="M25 16h31l15 15v49H25z"/><path fill="none" d="M56 16v15h15${mark}"/></g>`;
}

export function iconSvg(name: IconName, { width, height }: Size): Buffer {
  const frame = `width="${width}" height="${height}" viewBox="0 0 96 96"`;
  const pen = 'stroke-width="3" stroke-linecap="round" stroke-linejoin="round"';
  return Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" ${frame} ${pen}>${drawing(name)}</svg>`);
}
