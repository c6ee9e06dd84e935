export interface Duration {
  seconds: number;
  /** The cores that it keeps busy. */
  cores: number;
  /** Some part of the work could not be timed, and is left out. */
  isLowerBound: boolean;
}

/** A unit is used for fewer than `maxCount` of it. */
const UNITS = [
  { name: 'second', seconds: 1, maxCount: 90 },
  { name: 'minute', seconds: 60, maxCount: 90 },
  { name: 'hour', seconds: 3600, maxCount: 48 },
];
const DAY = { name: 'day', seconds: 86_400 };

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

/** Such as "about 25 minutes on 4 cores". It is rounded, since it is only good to a factor of two. */
export function durationText({ seconds, cores, isLowerBound }: Duration): string {
  const unit = UNITS.find((candidate) => seconds < candidate.maxCount * candidate.seconds) ?? DAY;
  const count = seconds / unit.seconds;
  const step = count > 100 ? 10 ** Math.floor(Math.log10(count) - 1) : count > 12 ? 5 : 1;
  const span = counted(Math.max(Math.round(count / step) * step, 1), unit.name);
  return `${isLowerBound ? 'at least' : 'about'} ${span} on ${counted(cores, 'core')}`;
}
