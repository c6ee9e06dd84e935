// All of the server's security rules. It listens on loopback only, so the threats are other users of this machine
// and web pages in the user's browser.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';

export const LOOPBACK = '127.0.0.1';

/** Any port, because an SSH tunnel may change it. A page that rebinds its own name to loopback fails this. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "connect-src 'self'",
  "style-src 'self'",
  // KaTeX's layout and ECharts' tooltips are in style attributes. Style elements stay forbidden.
  "style-src-attr 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

/** It is the first part of every path. A cookie would also be sent to every other server on loopback. */
export const newSecret = (): string => randomBytes(24).toString('hex');

function isSecret(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

function objection(request: Request, secret: string): string | undefined {
  const host = request.headers.get('Host') ?? '';
  const origin = request.headers.get('Origin');
  if (!LOOPBACK_HOST.test(host)) return 'Volscope answers only at a loopback address.';
  if (origin !== null && origin !== `http://${host}`) return 'Volscope answers only its own pages.';
  if (isSecret(new URL(request.url).pathname.split('/')[1], secret)) return undefined;
  return 'Use the whole address that Volscope printed when it started. It changes at each launch.';
}

export function guard(secret: string): MiddlewareHandler {
  return async (context, next) => {
    const error = objection(context.req.raw, secret);
    if (error) context.res = context.json({ error, isInputError: false }, 403);
    else await next();
    for (const [name, value] of Object.entries(HEADERS)) context.res.headers.set(name, value);
  };
}
