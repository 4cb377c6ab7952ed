// The JSON that the API sends. The manager page is compiled against these too, so this file imports nothing.

export interface ItemJson {
  id: number;
  type: 'file' | 'folder';
  title: string;
  description: string | null;
  /** `null` at the top level, and where the request may not read the folder. */
  parent: number | null;
  createdAt: string | null;
  /** `null` for a folder. */
  file: FileJson | null;
}

export interface FileJson {
  originalName: string | null;
  mimeType: string | null;
  size: number | null;
  width: number | null;
  height: number | null;
  url: string;
  presets: Record<string, string>;
  thumbnail: string;
  preview: string;
}

export interface PageJson {
  items: ItemJson[];
  /** Send it as `after` for the next page. */
  next: number | null;
}

export interface FolderJson {
  id: number;
  title: string;
  folders: FolderJson[];
}

export interface LibraryJson {
  maxBytes: number;
  allowedTypes: readonly string[] | null;
  folders: FolderJson[];
}

export interface ErrorJson {
  error: { code: string; message: string };
}
