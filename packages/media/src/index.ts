export type { S3Credentials, S3Options } from './disks/s3-settings';
export {
  DiskError,
  FileTooLargeError,
  FolderError,
  ItemNotFoundError,
  LibraryNotOpenError,
  MediaFormatError,
  PictureError,
  RemovalRefusedError,
  SourceError,
  TypeNotAllowedError,
  UnknownPresetError,
} from './errors';
export type { Authorize, MediaAction } from './http/access';
export { nodeRequestOf } from './http/node-adapter';
export type { MediaSource } from './ingest/source';
export type { AddOptions, FolderOptions } from './library/changes';
export type { ImportOptions, ImportResult } from './library/import-folder';
export type { MediaRef } from './library/input';
export type { MediaLibrary } from './library/library';
export { openMediaLibrary, type MediaLibraryOptions } from './library/open';
export type { FaultyItem, VerifyOptions, VerifyReport } from './library/verify';
export { Media, Media as P3Media, type FolderItem } from './models/media';
export { MediaMeta, MediaMeta as P3MediaMeta } from './models/media-meta';
export type { MediaInfo } from './presets/pictures';
export type { Preset } from './presets/preset';
export type { Rendition } from './presets/transform';
