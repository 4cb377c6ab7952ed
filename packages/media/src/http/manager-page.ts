import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { escapeHtml } from './html';
import type { Call } from './route';
import { isCurrent } from './send-file';

const ASSETS = join(__dirname, '..', '..', 'dist', 'web');

const TYPES: Partial<Record<string, string>> = { js: 'text/javascript', css: 'text/css', svg: 'image/svg+xml' };

const POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

export async function showPage({ context, access }: Call): Promise<Response> {
  await access.require('list');
  const base = escapeHtml(context.urls.path);
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Media</title>
<link rel="icon" href="${base}/assets/manager.svg">
<link rel="stylesheet" href="${base}/assets/manager.css">
<script type="module" src="${base}/assets/manager.js"></script>
</head>
<body data-base="${base}"><noscript>The media manager needs JavaScript.</noscript></body>
</html>
`;
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'cache-control': 'no-store',
    'content-security-policy': POLICY,
  };
  return new Response(html, { headers });
}

export async function sendAsset({ request, access, params: { extension = '' } }: Call): Promise<Response> {
  await access.require('list');
  const bytes = await readFile(join(ASSETS, `manager.${extension}`));
  const etag = `"${createHash('sha256').update(bytes).digest('hex').slice(0, 16)}"`;
  const headers = { etag, 'cache-control': 'private, no-cache', 'content-type': `${TYPES[extension]}; charset=utf-8` };
  return isCurrent(request, etag) ? new Response(null, { status: 304, headers }) : new Response(bytes, { headers });
}
