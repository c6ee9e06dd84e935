// Which columns hold the open, high, low and close that belong to a series. Only headings decide, so that the columns
// can be chosen before any is loaded.
import { headingRank } from '../kinds.ts';
import type { Selection } from '../selection.ts';
import { means } from '../vocabulary.ts';

export interface BarColumns {
  open?: string;
  high?: string;
  low?: string;
  /** The close in the scale of the high and low, where the series itself is an adjusted close or a return. */
  close?: string;
}

export const BAR_FIELDS = ['open', 'high', 'low', 'close'] as const;

const MAX_LETTERED_COLUMNS = 7;
const FIELD_WORDS = /\b(?:adj(?:usted)?|close|last|price)\b/gi;
const RETURN_WORDS = /\b(?:log|simple|daily|total|ret|returns?|pct|chg|change)\b/gi;
const OTHER_PERIOD = /\d+ ?(w|d)|week|year|prev/i;

const words = (name: string): string => name.replace(/[^\p{L}\p{N}]+/gu, ' ').trim();

/** `ACME` of `ACME Adj Close`, and nothing of `Close`. */
const assetOf = (series: string): string =>
  words(words(series).replace(FIELD_WORDS, '').replace(RETURN_WORDS, ''));

export const isOpen = (name: string): boolean =>
  means.open(name) && !means.quantity(name) && !means.adjusted(name);

export const isUnadjustedClose = (name: string): boolean =>
  means.close(name) && !means.adjusted(name) && (headingRank(name) > 0 || /unadj/i.test(name));

/**
 * The plainest heading with this meaning: `High` before `52 week high`, and `ACME High` for `ACME`. A heading that
 * names no asset counts only if the series `isAlone` in its table.
 */
export function companion(
  names: string[],
  series: string,
  isAlone: boolean,
  fits: (name: string) => boolean,
): string | undefined {
  const asset = assetOf(series);
  const [firstWord] = asset.split(' ');
  const plainest = (candidates: string[]): string | undefined =>
    candidates.sort((a, b) => a.length - b.length).at(0);
  const related = asset === '' ? [] : names.filter((name) => name !== series && name.includes(firstWord));
  // `BRK B High` belongs to `BRK B`, and neither to `BRK` nor to a bare `Close`.
  const isAnothers = (name: string): boolean =>
    names.some(
      (other) => name.startsWith(`${other} `) && !`${series} `.startsWith(`${other} `) && !fits(other),
    );
  const own = related.filter((name) => {
    const padded = ` ${words(name)} `;
    const field = padded.replace(` ${asset} `, ' ');
    return field !== padded && fits(field) && !OTHER_PERIOD.test(field) && !isAnothers(name);
  });
  if (own.length > 0 || !isAlone) return plainest(own);
  return plainest(
    names.filter((name) => name !== series && fits(name) && !OTHER_PERIOD.test(name) && !isAnothers(name)),
  );
}

/** Its heading says that it closes a bar, or is the return of one, and no other asset's is headed like it. */
function standsAlone(names: string[], series: string): boolean {
  // Among many columns, C, H and L are tickers.
  if (/^c$/i.test(series)) return names.length <= MAX_LETTERED_COLUMNS;
  const rank = headingRank(series);
  if (rank > 0) return !names.some((name) => name !== series && headingRank(name) === rank);
  // A return that names its asset, as `ACME return` does, need not be that of the bare `High`.
  const asset = assetOf(series);
  return rank === 0 && means.returns(series) && (asset === '' || !/\s/.test(words(series)));
}

/** What is `named` stands. Without both a high and a low there is no bar. */
export function findBar(names: string[], series: string, named: BarColumns = {}): BarColumns {
  if (headingRank(series) < 0 && named.high === undefined && named.low === undefined) return {};
  const isAlone = standsAlone(names, series);
  // Single letters head a bar only together.
  const isInStyle = (name: string): boolean => !isAlone || (name.length === 1) === (series.length === 1);
  const find = (fits: (name: string) => boolean): string | undefined =>
    companion(names, series, isAlone, (name) => fits(name) && isInStyle(name));
  const high = named.high ?? find(means.high);
  const low = named.low ?? find(means.low);
  if (high === undefined || low === undefined) return {};
  const kept = (name?: string): string | undefined => names.find((known) => known === name);
  const open = kept(named.open) ?? find(isOpen);
  const isOwnClose = headingRank(series) > 0 && !means.adjusted(series) && !means.returns(series);
  const close = kept(named.close) ?? (isOwnClose ? undefined : find(isUnadjustedClose));
  return { high, low, ...(open !== undefined && { open }), ...(close !== undefined && { close }) };
}

export const barNames = (bar: BarColumns): string[] => BAR_FIELDS.flatMap((field) => bar[field] ?? []);

export const namesRange = ({ high, low }: BarColumns = {}): boolean => (high ?? low) !== undefined;

export const withoutBar = (selection: Partial<Selection> = {}): Partial<Selection> =>
  Object.fromEntries(Object.entries(selection).filter(([key]) => !BAR_FIELDS.some((field) => field === key)));

/** The columns that only complete another's bar, and so are not series of their own. */
export const barCompanions = (names: string[]): Set<string> =>
  new Set(names.flatMap((name) => barNames(findBar(names, name))));
