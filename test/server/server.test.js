import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { limits } from '../../src/data/limits.ts';
import { decode, encode } from '../../src/engine/wire.ts';
import { startServer } from '../../src/server/start.ts';
import { scratchFolder, until, writePrices } from '../support/cli.js';

const path = scratchFolder();
const options = { workspaceFile: path('workspace'), workers: 1, pages: path('pages') };
let server;

beforeAll(async () => {
  mkdirSync(path('pages', 'assets'), { recursive: true });
  writeFileSync(path('pages', 'index.html'), '<p>Volscope</p>');
  writeFileSync(path('pages', 'assets', 'main.js'), 'export {};');
  server = await startServer(options);
});
afterAll(() => server.close());

async function post(route, body) {
  const response = await fetch(new URL(`api/${route}`, server.url), { method: 'POST', body });
  if (!response.ok) throw { status: response.status, ...(await response.json()) };
  return decode(new Uint8Array(await response.arrayBuffer()));
}
const call = (name, input = {}) => post(name, encode(input));
const upload = (name, bytes) => post(`upload?name=${encodeURIComponent(name)}`, bytes);

/** Unlike `fetch`, this sends the path and the headers as they are given. */
async function send(rawPath, { method = 'GET', headers, body } = {}) {
  const { hostname, port } = new URL(server.url);
  const [response] = await once(
    request({ hostname, port, path: rawPath, method, headers, agent: false }).end(body),
    'response',
  );
  response.resume();
  return response;
}

describe('security', () => {
  const root = () => new URL(server.url).pathname;
  const statuses = async (prefix, headers) => [
    (await send(prefix, { headers })).statusCode,
    (await send(`${prefix}assets/main.js`, { headers })).statusCode,
    (await send(`${prefix}api/runs`, { method: 'POST', headers, body: encode({}) })).statusCode,
  ];

  it('serves its own pages, on loopback, also through a tunnel', async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{48}\/$/);
    expect(await statuses(root(), { Origin: new URL(server.url).origin })).toEqual([200, 200, 200]);
    expect(await statuses(root(), { Host: 'localhost:9', Origin: 'http://localhost:9' })).toEqual([
      200, 200, 200,
    ]);
  });

  it('refuses a missing or wrong secret', async () => {
    for (const prefix of ['/', `/${'0'.repeat(48)}/`, `${root().slice(0, -2)}/`]) {
      expect(await statuses(prefix)).toEqual([403, 403, 403]);
    }
  });

  it.each([
    { Host: 'other.example' },
    { Host: '127.0.0.1.other.example', Origin: 'http://127.0.0.1.other.example' },
    { Origin: 'https://other.example' },
    { Origin: 'http://127.0.0.1:9' },
    { Origin: 'null' },
  ])('refuses %o even with the secret', async (headers) => {
    expect(await statuses(root(), headers)).toEqual([403, 403, 403]);
  });

  it('allows pages no script and no connection but its own', async () => {
    const { headers } = await send(root());
    expect(headers['content-type']).toMatch(/^text\/html/);
    expect(headers['content-security-policy'].split('; ')).toEqual(
      expect.arrayContaining([
        "default-src 'none'",
        "script-src 'self'",
        "connect-src 'self'",
        "frame-ancestors 'none'",
      ]),
    );
  });

  it('serves no file outside the pages', async () => {
    for (const escape of [
      '../workspace',
      '..%2fworkspace',
      'assets/..%5c..%5cworkspace',
      path('workspace'),
    ]) {
      expect([403, 404]).toContain((await send(root() + escape)).statusCode);
    }
  });

  it('refuses an oversized upload before receiving it', async () => {
    const headers = { 'Content-Length': limits.bytes + 1 };
    expect((await send(`${root()}api/upload?name=a.csv`, { method: 'POST', headers })).statusCode).toBe(400);
  });

  it('refuses requests that are malformed, and says whose fault an error is', async () => {
    await expect(post('runs', 'text')).rejects.toMatchObject({ status: 400 });
    await expect(call('constructor')).rejects.toMatchObject({ status: 404, isInputError: false });
    await expect(call('run', { run: 5 })).rejects.toMatchObject({
      error: expect.stringMatching(/run: .*string/),
    });
    await expect(call('preview', { upload: path('workspace') })).rejects.toMatchObject({
      isInputError: true,
    });
  });

  it('says so when its port is taken', async () => {
    await expect(startServer({ ...options, port: Number(new URL(server.url).port) })).rejects.toThrow(
      /in use/,
    );
  });
});

describe('operations', () => {
  it('preview one upload in several ways, then import, join and resample', async () => {
    const [a, b] = await Promise.all(
      [1, 2].map((seed) =>
        upload(`é ${seed}.csv`, readFileSync(writePrices(path(`${seed}.csv`), { seed, rows: 100 * seed }))),
      ),
    );
    const preview = await call('preview', { upload: a.upload });
    expect(preview).toMatchObject({
      suggestedName: 'é 1',
      rows: 100,
      column: { kind: 'prices', statistics: { n: 99 } },
    });
    expect(preview.firstRows[0]).toEqual({ date: '2020-01-01', values: [preview.column.points.values[0]] });
    expect((await call('preview', { upload: a.upload, options: { values: 'levels' } })).column.kind).toBe(
      'levels',
    );
    expect(await call('datasets')).toEqual([]);

    const together = await call('importUploads', { files: [a, b] });
    expect(together.dataset).toMatchObject({
      name: 'é 1 + é 2',
      rows: 100,
      columns: ['é 1 Close', 'é 2 Close'],
    });
    for (const file of [a, b]) await call('importUploads', { files: [file] });
    const joined = await call('joinDatasets', { datasets: ['é 1', 'é 2'], name: 'joined' });
    expect(joined.dataset.hash).toBe(together.dataset.hash);
    const { dataset } = await call('resampleDataset', { dataset: 'joined', period: 'monthly' });
    expect(await call('dataset', { dataset: dataset.id })).toMatchObject({
      rows: 4,
      summary: { name: 'joined monthly' },
    });
    expect(
      (await call('dataset', { dataset: 'joined', column: 'é 2 Close' })).column.returnPoints.values,
    ).toHaveLength(99);

    await call('discardUpload', a);
    await expect(call('preview', a)).rejects.toMatchObject({
      error: expect.stringMatching(/Choose it again/),
    });
  });

  it('simulate the same numbers into a dataset and into a file', async () => {
    const simulation = { fixed: { mu: -1, phi: 0.9, sigma: 0.3 }, length: 30, seed: 3 };
    const { dataset } = await call('simulateDataset', simulation);
    const { column } = await call('dataset', { dataset: dataset.id });
    const lines = new TextDecoder()
      .decode((await call('simulateCsv', simulation)).bytes)
      .trim()
      .split('\n');
    expect(column.kind).toBe('returns');
    expect(lines.slice(1).map((line) => Number(line.split(',')[0]))).toEqual([...column.points.values]);
  });

  it('describe a draft, fit it, and find it again after a restart', async () => {
    const { dataset } = await call('loadSample');
    const draft = {
      dataset: dataset.id,
      selection: { from: '2008', to: '2008' },
      settings: { warmup: 50, draws: 50 },
    };
    const faulty = { ...draft, priors: { phi: 'beta(-1,2)' } };
    expect(await call('describeFit', faulty)).toMatchObject({
      error: expect.stringMatching(/prior.*phi.*impossible/),
      sample: { observations: 253, firstDate: '2008-01-02', lastDate: '2008-12-31' },
      parameters: [{ name: 'mu' }, { name: 'phi' }, { name: 'sigma' }],
    });
    await expect(call('startFit', faulty)).rejects.toMatchObject({ status: 400, isInputError: true });
    expect(await call('runs')).toEqual([]);

    const described = await call('describeFit', draft);
    const { run } = await call('startFit', draft);
    await until(async () => (await call('runProgress', { run })).summary.status === 'done');
    const detail = await call('run', { run });
    expect(detail).toMatchObject({ request: described.request, commandLine: described.commandLine });
    expect(detail.result.series[0].mean).toHaveLength(253);
    for (const { name: table } of detail.exports) {
      expect((await call('exportTable', { run, table })).fileName).toBe(`${run}-${table}.csv`);
    }

    const oldSecret = new URL(server.url).pathname;
    await server.close();
    server = await startServer(options);
    expect((await send(oldSecret)).statusCode).toBe(403);
    expect(await call('run', { run })).toEqual(detail);
  });
});
