const MiB = 2 ** 20;

export const DEFAULT_MAX_BYTES = 2048 * MiB;
export const DEFAULT_MAX_PIXELS = 128_000_000;
/** A picture is read into memory to be rendered, and an SVG is parsed whole. */
export const MAX_PICTURE_BYTES = 256 * MiB;
export const MAX_SVG_BYTES = 5 * MiB;
export const MAX_RENDER_SECONDS = 30;
export const MAX_PRESET_SIDE = 16_383;
export const MAX_TITLE_LENGTH = 255;
export const MAX_FOLDER_DEPTH = 64;
export const MAX_SLOT_LENGTH = 64;
export const MAX_OWNER_KEY_LENGTH = 255;
export const MAX_PAGE_SIZE = 200;
export const MAX_JSON_BYTES = 64 * 1024;
/** What an upload may hold beside its file: boundaries, headers and other fields. */
export const MAX_FORM_OVERHEAD = MiB;
