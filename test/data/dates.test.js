import { describe, expect, test } from 'vitest';
import { flagged } from '../support/messages.js';
import { iso, lines, read, weekdays } from './support.js';

const withDates = (dates, heading = 'Date') =>
  lines(
    `${heading};Close`,
    dates.map((date, i) => `${date};${10.5 + i}`),
  );
const datesOf = async (dates, options) => (await read(withDates(dates), options)).dates;
const dmy = (time) => iso(time).split('-').reverse().join('/');

describe('spellings', () => {
  test.each(
    [
      ['2024/3/14', '2024.03.14', '14.03.2024', '3/14/2024', '14-03-2024', '20240314', '14032024', '45365'],
      [
        '14 March 2024',
        'March 14th, 2024',
        'Thu, 14 Mar 2024',
        '14-Mar-24',
        'Mar 14, 24',
        '14MAR2024',
        "'2024-03-14",
      ],
      ['14. März 2024', '14 mars 2024', 'jueves, 14 de marzo de 2024', '14 марта 2024 г.', '14 mrt 2024'],
      [
        '2024年3月14日',
        '2024년 3월 14일',
        '２０２４/０３/１４',
        '2024/03/14(木)',
        '2024. 03. 14.',
        '="2024-03-14"',
      ],
      ['1710374400', '1710374400000', '1710374400000000', '1710374400000000000', '1.7103744E+12'],
      [
        '2024-03-14 00:00:00-04:00',
        '2024-03-14T00:00:00+09:00',
        '2024-03-14T00:00:00.000Z',
        '3/14/2024 12:00:00 AM',
      ],
    ].flat(),
  )('%s', async (date) => expect(await datesOf([date])).toEqual(['2024-03-14']));

  test.each([
    '2024-04',
    '202404',
    'Apr 2024',
    'Apr-24',
    '04/2024',
    '2024M04',
    '2024Q2',
    'Q2 2024',
    '2024.25',
    '2024-W14',
  ])('the period %s', async (date) => expect(await datesOf([date])).toEqual(['2024-04-01']));

  test.each([
    '2024-03-14 13:30',
    '3/14/2024 1:30 PM',
    '20240314 133000',
    '20240314133000',
    '202403141330',
    '45365.5625',
    '14MAR2024:13:30:00',
    'Thu Mar 14 13:30:00 EDT 2024',
    '2024/03/14 午後1:30',
    '14.03.2024 13:30:00.000 GMT+0100',
  ])('the time %s', async (date) => expect(await datesOf([date])).toEqual(['2024-03-14T13:30:00']));

  test('microseconds survive', async () => {
    const dates = ['2014-09-17T09:30:00.531657', '2014-09-17T09:30:00.531658', '2014-09-17T09:30:01.250'];
    expect(await datesOf(dates)).toEqual(dates);
  });

  test('an epoch that changes precision part-way', async () => {
    expect(await datesOf(['1735603200000', '1735689600000000'])).toEqual(['2024-12-31', '2025-01-01']);
  });

  test.each([
    ['Date,Time,Close\n20240314,930,1.5\n20240314,1000,1.6', ['2024-03-14T09:30:00', '2024-03-14T10:00:00']],
    [
      'Time,Date,Close\n9:30,3/14/2024,1.5\n1:00 PM,3/14/2024,1.6',
      ['2024-03-14T09:30:00', '2024-03-14T13:00:00'],
    ],
    ['Year,Month,Day,Close\n2024,3,14,1.5\n2024,3,15,1.6', ['2024-03-14', '2024-03-15']],
    ['Year,Month,Close\n2024,Jan,1.5\n2024,Feb,1.6', ['2024-01-01', '2024-02-01']],
  ])('spread over columns: %j', async (text, dates) => {
    expect(await read(text)).toMatchObject({ dates, names: ['Close'] });
  });
});

describe('order of day and month', () => {
  test('one row far down settles it', async () => {
    const times = [...Array(400).fill(Date.parse('2024-03-04')), Date.parse('2024-03-13')];
    expect(await datesOf(times.map(dmy), { duplicates: 'last' })).toEqual(['2024-03-04', '2024-03-13']);
  });

  test('the spacing settles monthly data', async () => {
    const months = Array.from({ length: 30 }, (_, i) => Date.UTC(2020, i, 1));
    expect(await datesOf(months.map(dmy))).toEqual(months.map(iso));
    expect(await datesOf(months.map((time) => dmy(time).replace(/(..)\/(..)/, '$2/$1')))).toEqual(
      months.map(iso),
    );
  });

  test('where nothing settles it, the option does', async () => {
    const dates = ['01/02/2024', '01/03/2024', '01/04/2024'];
    await expect(flagged(datesOf(dates))).rejects.toThrow(/Row 2.*2024-02-01 or 2024-01-02.*--date-order/);
    expect((await datesOf(dates, { dateOrder: 'mdy' }))[2]).toBe('2024-01-04');
    expect((await datesOf(dates, { dateOrder: 'dmy' }))[2]).toBe('2024-04-01');
  });

  test('two-digit years stay continuous over most of a century', async () => {
    const times = Array.from({ length: 96 }, (_, i) => Date.UTC(1928 + i, 11, 31));
    expect(await datesOf(times.map((time) => `12/31/${iso(time).slice(2, 4)}`))).toEqual(times.map(iso));
  });

  test.each(['1999-12-01', '2004-01-05', '2019-01-02'])('YYMMDD from %s', async (first) => {
    const times = weekdays(first, 60);
    expect(await datesOf(times.map((time) => iso(time).slice(2).replaceAll('-', '')))).toEqual(
      times.map(iso),
    );
  });

  test('dates that a spreadsheet half converted are refused', async () => {
    const dates = weekdays('2024-01-01', 60).map((time) => {
      const [year, month, day] = iso(time).split('-');
      return day <= 12 ? `${year}-${day}-${month}` : dmy(time);
    });
    await expect(datesOf(dates)).rejects.toThrow(/swapped/);
  });
});

describe('refusals', () => {
  test.each([
    [['2023-02-27', '2023-02-29', '2023-03-01'], /Row 3, column "Date": "2023-02-29" is not a date/],
    [['2023-02-30', '2023-03-01', '2023-03-02'], /Row 2.*"2023-02-30"/],
    [['2023-02-27', '2023-02-28', '2023-02-29'], /Row 4.*"2023-02-29"/],
    [['2023-02-27', '', '2023-03-01'], /Row 3.*date is missing/],
    [['13/01/2024', '14/01/2024', '01/15/2024'], /Row 4.*day\/month\/year/],
    [['113/03/14', '113/03/15'], /known spelling.*--date-column none/],
    [['Jan-30', 'Jan-31', 'Feb-01', 'Feb-02'], /no year/],
    [weekdays('2020-01-01', 30).map((time) => time / 86_400_000), /weekends in mid-week/],
  ])('%j', (dates, message) => expect(flagged(datesOf(dates))).rejects.toThrow(message));
});

describe('offsets', () => {
  test('a session keeps its clock across a change to summer time', async () => {
    const dates = ['2024-03-08T09:30:00-05:00', '2024-03-08T10:30:00-05:00', '2024-03-11T09:30:00-04:00'];
    expect(await datesOf(dates)).toEqual(dates.map((date) => date.slice(0, 19)));
  });

  test('the repeated hour in autumn turns the times to UTC', async () => {
    const dates = ['2024-11-03T01:00-04:00', '2024-11-03T01:30-04:00', '2024-11-03T01:00-05:00'];
    expect(await datesOf(dates)).toEqual(['05:00', '05:30', '06:00'].map((time) => `2024-11-03T${time}:00`));
  });

  test("Tokyo's midnights as epoch times keep their dates", async () => {
    const times = weekdays('2024-01-08', 20);
    expect(await datesOf(times.map((time) => time - 9 * 3_600_000))).toEqual(times.map(iso));
  });

  test('a daily close drops its time of day', async () => {
    expect(await datesOf(['2024-03-14 16:00', '2024-03-15 13:00'])).toEqual(['2024-03-14', '2024-03-15']);
  });
});
