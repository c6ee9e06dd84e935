import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { getMimeType } from 'hono/utils/mime';

/** A file of the built renderer. It is picked from the folder's listing, so no request can name a path outside. */
export async function page(folder: string, path: string): Promise<Response | undefined> {
  if (!existsSync(folder)) throw new Error('The screens have not been built. Run "npm run build".');
  const wanted = (path || 'index.html').replaceAll('/', sep);
  const file = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .find((candidate) => relative(folder, candidate) === wanted);
  if (!file) return undefined;
  return new Response(await readFile(file), {
    headers: { 'Content-Type': getMimeType(file) ?? 'application/octet-stream' },
  });
}
