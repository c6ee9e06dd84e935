// The routes. workspace/api.ts describes the protocol.
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { withLabels } from '../data/option-labels.ts';
import { InputError, isInputError } from '../engine/input-error.ts';
import { decode, encode } from '../engine/wire.ts';
import { operations, type ApiError, type OperationName } from '../workspace/api.ts';
import type { Uploads } from '../workspace/datasets/uploads.ts';
import type { Operation } from '../workspace/operation.ts';
import { validated } from '../workspace/spec.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { page } from './pages.ts';
import { guard } from './security.ts';

const MAX_INPUT_BYTES = 4_000_000;

// All that a screen shows passes through these two, so the renderer never meets an unspelled mention.
const answer = (output: unknown): Response =>
  new Response(encode(withLabels(output)), { headers: { 'Content-Type': 'application/octet-stream' } });

const refusal = (body: ApiError, status: number): Response => Response.json(withLabels(body), { status });

async function inputOf(request: Request): Promise<unknown> {
  const bytes = new Uint8Array(await request.arrayBuffer());
  try {
    return decode(bytes);
  } catch {
    throw new InputError('The request is not in the format that this server reads. Reload the page.');
  }
}

export function createApp(setup: {
  workspace: Workspace;
  uploads: Uploads;
  secret: string;
  pages: string;
}): Hono {
  const { workspace, uploads, secret, pages } = setup;

  const root = `/${secret}/`;
  const app = new Hono();
  app.use(guard(secret));

  app.post(`${root}api/upload`, async ({ req }) =>
    answer(await uploads.receive(req.query('name') || 'data', req.raw)),
  );

  const limit = bodyLimit({
    maxSize: MAX_INPUT_BYTES,
    onError: () => refusal({ error: 'The request is too large.', isInputError: true }, 413),
  });
  app.post(`${root}api/:name`, limit, async (context) => {
    const name = context.req.param('name');
    if (!Object.hasOwn(operations, name)) return context.notFound();
    const { input, handle }: Operation<unknown, unknown> = operations[name as OperationName];
    return answer(
      await handle(workspace, validated(input, await inputOf(context.req.raw), 'The request'), uploads),
    );
  });

  app.get(`/${secret}`, (context) => context.redirect(root));
  app.get(
    `${root}*`,
    async (context) => (await page(pages, context.req.path.slice(root.length))) ?? context.notFound(),
  );

  app.notFound(() => refusal({ error: 'There is nothing at this address.', isInputError: false }, 404));
  app.onError((error) => {
    if (isInputError(error))
      return refusal({ error: error.message, isInputError: true, options: error.options }, 400);
    console.error(error);
    return refusal({ error: (error as Error).message, isInputError: false }, 500);
  });
  return app;
}
