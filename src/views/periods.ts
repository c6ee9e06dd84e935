// How a sample's periods are named: by date, or by observation number where the data has no dates.
import { formatTime } from '../data/times.ts';
import { figure, type Cell } from './table.ts';

export interface Timeline {
  times?: Float64Array;
}

export const periodCell = ({ times }: Timeline, period: number): Cell =>
  times ? { text: formatTime(times[period]), isDate: true } : figure(period + 1, String);

export const asOf = (run: Timeline, period: number): string =>
  `${run.times ? '' : 'observation '}${periodCell(run, period).text}`;
