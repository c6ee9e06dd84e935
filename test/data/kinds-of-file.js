import { DAY } from '../../src/data/times.ts';
import { dated, iso, lines, noise, walk, weekdays, workbook } from './support.js';

const days = weekdays('2023-01-02', 60);
const everyDay = days.map((_, i) => days[0] + i * DAY);
const months = (count, year = 2019) => Array.from({ length: count }, (_, i) => Date.UTC(year, i, 1));
const prices = walk(60, 2500);
const small = walk(60, 40);
const whole = walk(60, 27_000).map(Math.round);
const rounded = (values, digits) => values.map((value) => Number(value.toFixed(digits)) + 0);
const shocks = (size, digits, count = 60) =>
  rounded(
    Array.from({ length: count }, (_, i) => size * noise(i + 7)),
    digits,
  );
const rates = rounded(
  walk(60, 108).map((value) => value / 100),
  4,
);

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
function date(time, pattern) {
  const [YYYY, MM, DD] = iso(time).split('-');
  const MMM = MONTHS[MM - 1];
  const fields = { YYYY, YY: YYYY.slice(2), MMM, UUU: MMM.toUpperCase(), MM, DD, '%m': +MM, '%d': +DD };
  return pattern.replace(/YYYY|YY|MMM|UUU|MM|DD|%m|%d/g, (field) => fields[field]);
}
const grouped = (value, thousands, decimal = '.', digits = 2) =>
  value
    .toFixed(digits)
    .replace('.', '#')
    .replace(/\B(?=(\d{3})+(#|$))(?<!#\d*)/g, thousands)
    .replace('#', decimal);
const comma = (value) => String(value).replace('.', ',');
const volume = (i) => Math.round(150_000 + 90_000 * noise(i + 99));
const bar = (value, write = (x) => x.toFixed(2)) => [0.995, 1.01, 0.99].map((k) => write(value * k));

/** `row` gets the date as `pattern` writes it, the value, the row's index and its time. */
function file(
  head,
  pattern,
  row,
  { times = days, values = prices, newestFirst, foot = [], ...expected } = {},
) {
  const rows = times.flatMap((time, i) => [row(date(time, pattern), values[i], i, time)]);
  const content = lines(head, (newestFirst ? rows.reverse() : rows).flat(), foot);
  return {
    content,
    dates: times.map(iso),
    values: values.slice(0, times.length),
    kind: 'prices',
    ...expected,
  };
}
const plain = (head, pattern, settings) => file(head, pattern, (d, v) => `${d},${v}`, settings);
const returns = (unit, values, more) => ({ kind: 'returns', unit, values, ...more });
const undated = (kind) => ({ ...kind, dates: undefined });

function encoded(encoding, { content, ...expected }) {
  const decoder = new TextDecoder(encoding);
  const table = new Map();
  const isPaired = !encoding.startsWith('windows');
  for (let code = 0x80; code < (isPaired ? 0xffff : 0x100); code++) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    table.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  const bytes = [...content].flatMap((letter) =>
    letter < '\x80' ? letter.charCodeAt(0) : table.get(letter),
  );
  return { content: Uint8Array.from(bytes), ...expected };
}
const sheet = (rows, expected) => ({
  content: workbook({ Sheet: rows }),
  dates: days.map(iso),
  values: prices,
  kind: 'prices',
  ...expected,
});
const serial = (time) => time / DAY + 25_569;
const daily = shocks(0.02, 6);

/** Files as banks, exchanges and programs write them, each with its right reading. */
export const kindsOfFile = {
  'Polish headings': file('Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen', 'YYYY-MM-DD', (d, v, i) =>
    [d, ...bar(v), v, volume(i)].join(),
  ),
  'angle brackets and an idle time': file(
    '<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>',
    'YYYYMMDD',
    (d, v, i) => ['WIG,D', d, '000000', ...bar(v), v, volume(i), 0].join(),
  ),
  'Russian, short years': encoded(
    'windows-1251',
    file('Тикер;Дата;Время;Открытие;Максимум;Минимум;Закрытие;Объем', 'DD/MM/YY', (d, v, i) =>
      ['Сбербанк', d, '00:00', ...bar(v), v, volume(i)].join(';'),
    ),
  ),
  'Japanese, adjusted close last': encoded(
    'shift_jis',
    file(
      '日付,始値,高値,安値,終値,出来高,調整後終値',
      'YYYY/%m/%d',
      (d, v, i) => [d, ...bar(2 * v), 2 * v, volume(i), v].join(),
      { newestFirst: true },
    ),
  ),
  'Japanese fund': file(
    '年月日,基準価額(円),純資産総額(百万円),分配金',
    'YYYY年MM月DD日',
    (d, v, i) => `${d},"${grouped(v, ',', '.', 0)}",${9000 + i},`,
    { values: whole },
  ),
  'Japanese era': file(['国債金利情報,,(単位 : %)', '基準日,10年'], 'R5.%m.%d', (d, v) => `${d},${v}`, {
    values: rates,
    kind: undefined,
  }),
  'Chinese, quoted code': encoded(
    'gbk',
    file(
      '日期,股票代码,名称,收盘价,最高价,最低价,开盘价,前收盘,涨跌额,涨跌幅',
      'YYYY-MM-DD',
      (d, v, i) => [d, "'600519,贵州茅台", v, ...bar(v), v - 1, 1, daily[i]].join(),
      { newestFirst: true },
    ),
  ),
  'Chinese fund, cumulative value': file(
    '净值日期,单位净值,累计净值,日增长率',
    'YYYY-MM-DD',
    (d, v, i) => `${d},${v},${v + 1},${shocks(2, 2)[i]}%`,
    { values: rates },
  ),
  'Taiwanese years': file(
    '日期,成交股數,開盤價,收盤價',
    '112/MM/DD',
    (d, v, i) => `${d},${volume(i)},${v + 1},${v}`,
    { refusal: /is not a date in a known spelling/ },
  ),
  Korean: encoded(
    'euc-kr',
    file(
      '일자,종가,대비,등락률,시가,거래량',
      'YYYY.MM.DD',
      (d, v, i) =>
        `"${d}","${grouped(v, ',', '.', 0)}","${i - 30}","${shocks(2, 2)[i]}","${v}","${volume(i)}"`,
      { values: whole },
    ),
  ),
  Turkish: encoded(
    'windows-1254',
    file(
      '"Tarih","Açılış","Şimdi","Yüksek","Düşük","Hac.","Fark %"',
      'DD.MM.YYYY',
      (d, v) =>
        `"${[d, grouped(v + 1, '.', ','), grouped(v, '.', ','), grouped(v + 9, '.', ','), grouped(v - 9, '.', ','), '3,2B', '%0,5'].join('","')}"`,
    ),
  ),
  'German bank with flags': file(
    [
      ';BBEX3.D.USD.EUR.BB.AC.000;BBEX3.D.USD.EUR.BB.AC.000_FLAGS',
      ';Euro-Referenzkurs der EZB / 1 EUR = ... USD;',
      'Dezimalstellen;4;',
      'Dimension;Eins;',
      'Einheit;USD;',
      'Stand vom;27.03.2023 15:58:11 Uhr;',
    ],
    'YYYY-MM-DD',
    (d, v) => `${d};${comma(v)};`,
    { values: rates, foot: ['"";Bemerkung: Quelle EZB;'] },
  ),
  'German broker': file(
    'Datum;Erster;Hoch;Tief;Schlusskurs;Stuecke;Volumen',
    'DD.MM.YY',
    (d, v, i) =>
      [
        d,
        ...bar(v, (x) => grouped(x, '.', ',')),
        grouped(v, '.', ','),
        grouped(volume(i), '.', ',', 0),
        '',
      ].join(';'),
    { newestFirst: true },
  ),
  'German fund': file(
    'Datum;Ausgabepreis;Rücknahmepreis;Fondsvolumen',
    'DD.MM.YYYY',
    (d, v) => `${d};${comma(v + 4)} EUR;${comma(v)} EUR;1.200.000`,
    { values: small },
  ),
  'French broker': file('date\touv\thaut\tbas\tclot\tvol\tdevise\t', 'DD/MM/YYYY 00:00', (d, v, i) =>
    [d, ...bar(v), v, volume(i), 'EUR', ''].join('\t'),
  ),
  'last beside close': file(
    [
      '"Historical Data"',
      '"From 2023-01-02 to 2023-03-24"',
      'FR0000120271',
      'Date;Open;High;Low;Last;Close;Number of Shares',
    ],
    'DD/MM/YYYY',
    (d, v, i) => [d, ...bar(v), v + 0.5, v, volume(i)].join(';'),
  ),
  Italian: file('Data;Apertura;Massimo;Minimo;Ultimo;Var. %', 'DD/MM/YYYY', (d, v) =>
    [d, ...bar(v, (x) => grouped(x, '.', ',')), grouped(v, '.', ','), '+0,12%'].join(';'),
  ),
  'Brazilian bank, no header': file(
    [],
    'DDMMYYYY',
    (d, v) => `${d};220;A;USD;${comma(v)};${comma(rounded([v + 0.001], 4))};1,0000;1,0000`,
    { values: rates },
  ),
  'Brazilian reais': file(
    'Data;Abertura;Fechamento',
    'DD/MM/YYYY',
    (d, v) => `${d};R$ ${grouped(v + 1, '.', ',')};R$ ${grouped(v, '.', ',')}`,
  ),
  'Indian exchange': file(
    '"Symbol ","Series ","Date ","Prev Close ","Open Price ","Last Price ","Close Price ","Average Price ","Total Traded Quantity "',
    'DD-MMM-YYYY',
    (d, v) =>
      `"MRF","EQ","${d}","${[v - 3, v - 1, v + 1, v, v + 2].map((x) => grouped(x, ',')).join('","')}","12,34,567"`,
  ),
  'Indian rupee sign': file('Date,NAV', 'DD-UUU-YY', (d, v) => `${d},"Rs. ${grouped(v, ',')}"`),
  'Swiss apostrophes': file(
    'Datum;Schlusskurs;Volumen',
    'DD.MM.YYYY',
    (d, v, i) => `${d};${grouped(v, '’')};${grouped(volume(i), "'", '.', 0)}`,
  ),
  'Swedish exchange': file(
    ['sep=;', 'Datum;Köpkurs;Säljkurs;Öppningskurs;Högsta kurs;Lägsta kurs;Stängningskurs;'],
    'YYYY-MM-DD',
    (d, v) =>
      [
        d,
        comma(v - 1),
        comma(v + 1),
        ...bar(v, (x) => grouped(x, ' ', ',')),
        grouped(v, '\u00a0', ','),
        '',
      ].join(';'),
  ),
  'Danish headings': file('Dato;Åbningskurs;Højeste kurs;Laveste kurs;Slutkurs', 'DD-MM-YYYY', (d, v) =>
    [d, ...bar(v, (x) => grouped(x, '.', ',')), comma(v)].join(';'),
  ),
  'unknown language': file('Tarehe,Kufungua,Juu,Chini,Kufunga', 'YYYY-MM-DD', (d, v) =>
    [d, ...bar(v), v].join(),
  ),
  'one-letter headings': file('v,vw,o,c,h,l,t,n', '', (d, v, i, t) =>
    [volume(i), v + 0.1, v + 1, v, v + 20, v - 20, t + 5 * 3.6e6, volume(i + 1)].join(),
  ),
  'central bank, spaced dates': file(
    '"Date","Spot exchange rate, US $ into Sterling [a] XUDLUSS"',
    'DD MMM YY',
    (d, v) => `"${d}","${v}"`,
    { values: rates, newestFirst: true },
  ),
  'central bank, many header rows': file(
    [
      'F11.1 EXCHANGE RATES',
      'Title,A$1=USD,Trade-weighted Index May 1970 = 100',
      'Description,AUD/USD Exchange Rate,Australian Dollar Trade-weighted Index',
      'Frequency,Daily,Daily',
      'Units,USD,Index',
      '',
      'Source,WM/Reuters,RBA',
      'Publication date,27-Mar-2023,27-Mar-2023',
      'Series ID,FXRUSD,FXRTWI',
    ],
    'DD-MMM-YYYY',
    (d, v, i) => `${d},${v},${small[i]}`,
    { values: rates },
  ),
  'long, with two keys': file(
    ['"CubeId";"devkum"', '"PublishingDate";"2024-01-03 14:30"', '', '"Date";"D0";"D1";"Value"'],
    'YYYY-MM',
    (d, v) =>
      [
        ['M0', 'EUR1', v],
        ['M0', 'USD1', v + 1],
        ['M1', 'EUR1', v + 2],
        ['M1', 'USD1', v + 3],
      ].map((cells) => `"${[d, ...cells].join('";"')}"`),
    { times: months(60), values: rates },
  ),
  'statistical office, long': file(
    'DATAFLOW,LAST UPDATE,freq,unit,currency,TIME_PERIOD,OBS_VALUE,OBS_FLAG',
    'YYYY-MM',
    (d, v) =>
      ['USD', 'ZAR'].map((code, k) => `ESTAT:ERT(1.0),05/01/24 23:00:00,M,NAC,${code},${d},${v + 17 * k},`),
    { times: months(60), values: rates },
  ),
  'statistical office, flags on values': file(
    'TIME_PERIOD\tValue',
    'YYYY-MM',
    (d, v, i) => `${d}\t${i === 9 ? ':' : v}`,
    { times: months(60), values: prices.with(9, NaN) },
  ),
  'series key with attributes': file(
    'KEY,FREQ,CURRENCY,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,UNIT_MULT',
    'YYYY-MM-DD',
    (d, v) => `EXR.D.USD,D,USD,${d},${v},A,4,0`,
    { values: rates },
  ),
  'a constant date before the real one': file(
    'As Of Date,Price Date,NAV',
    'YYYY-MM-DD',
    (d, v) => `2023-03-31,${d},${v}`,
  ),
  'research database, returns beside raw prices': file(
    'PERMNO,date,TICKER,PRC,VOL,RET,SHROUT',
    'YYYYMMDD',
    (d, v, i) => `10107,${d},MSFT,${i % 9 ? small[i] : -small[i]},${volume(i)},${i ? v : 'C'},7000`,
    returns('decimal', daily.with(0, NaN)),
  ),
  'research database, many negative prices': file(
    'PERMNO,date,PRC,RET',
    'YYYYMMDD',
    (d, v, i) => `10001,${d},${noise(i) > 0 ? small[i] : -small[i]},${v}`,
    returns('decimal', daily),
  ),
  'research database, coded returns': file(
    'PERMNO,date,RET',
    'YYYYMMDD',
    (d, v, i) => [
      `10001,${d},${{ 0: -66, 5: -77, 8: -88, 9: -99, 12: 'B' }[i] ?? v}`,
      `10002,${d},${daily[59 - i]}`,
    ],
    returns(
      'decimal',
      daily.map((v, i) => ([0, 5, 8, 9, 12].includes(i) ? NaN : v)),
    ),
  ),
  'fundamentals database': file(
    'gvkey,iid,datadate,tic,ajexdi,cshtrd,prccd,prchd,trfd',
    'YYYYMMDD',
    (d, v, i) => `001690,01,${d},AAPL,${i < 30 ? 4 : 1},${volume(i)},${v},${v + 9},1.2`,
  ),
  'terminal sheet': sheet([
    ['Start', dated(serial(days[0]))],
    ['End', dated(serial(days[59]))],
    ['Frequency', 'D'],
    ['Name', 'DAX - PRICE INDEX', 'CAC - PRICE INDEX'],
    ['Code', 'DAXINDX(PI)', 'FRCAC40(PI)'],
    ['CURRENCY', 'E', 'E'],
    ...days.map((t, i) => [dated(serial(t)), prices[i], i < 5 ? 'NA' : small[i]]),
  ]),
  'index sheet with a disclaimer': sheet([
    ['Index Level :', 'Price'],
    ['Currency :', 'USD'],
    [],
    ['Date', 'WORLD Standard (Large+Mid Cap)'],
    ...days.map((t, i) => [date(t, 'MMM DD, YYYY'), grouped(prices[i], ',', '.', 3)]),
    [],
    ['Copyright 2023. All rights reserved.'],
  ]),
  'cells formatted as percent': sheet(
    [
      ['Date', 'Return (%)'],
      ...days.map((t, i) => [dated(serial(t)), { attributes: 's="4"', xml: `<v>${shocks(0.3, 4)[i]}</v>` }]),
    ],
    returns('decimal', shocks(0.3, 4)),
  ),
  'index provider text': file('Date;Symbol;Indexvalue;', 'DD.MM.YYYY', (d, v) => `${d};SX5E;${v};`),
  'coin, UTC suffix': file(
    'snapped_at,price,market_cap,total_volume',
    'YYYY-MM-DD 00:00:00 UTC',
    (d, v, i) => `${d},${v},${v * 1e8},${volume(i)}.5`,
    { times: everyDay, perYear: 365 },
  ),
  'coin, four times a row': file(
    'timeOpen;timeClose;timeHigh;timeLow;name;open;high;low;close;volume;marketCap;timestamp',
    'YYYY-MM-DD',
    (d, v, i) =>
      [
        `"${d}T00:00:00.000Z";"${d}T23:59:59.999Z";"${d}T03:10:00.000Z";"${d}T11:20:00.000Z";"2781"`,
        ...bar(v),
        v,
        volume(i),
        v * 1e7,
        `"${d}T23:59:59.999Z"`,
      ].join(';'),
    { times: everyDay, newestFirst: true },
  ),
  'coin, no header': file(
    [],
    '',
    (d, v, i, t) => [t / 1000, ...bar(v), v, volume(i) / 7, volume(i + 3)].join(),
    { times: everyDay },
  ),
  'coin, a web address on top': file(
    ['https://www.example.com', 'unix,date,symbol,open,high,low,close,Volume BTC'],
    'YYYY-MM-DD 00:00:00',
    (d, v, i, t) => [t, d, 'BTC/USD', ...bar(v), v, volume(i)].join(),
    { times: everyDay },
  ),
  'coin worth very little': plain('Date,Close', 'YYYY-MM-DD', {
    values: whole.map((v) => Number(`${v}e-12`)),
  }),
  'chart export with indicators': file('time,open,high,low,close,MA,Volume,Volume MA', '', (d, v, i, t) =>
    [t / 1000 + 52_200, ...bar(v), v, i < 9 ? 'NaN' : v + 3, volume(i), 'NaN'].join(),
  ),
  'broker with a zone name': file(
    'Local time,Open,High,Low,Close,Volume',
    'DD.MM.YYYY 00:00:00.000 GMT+0100',
    (d, v, i) => [d, ...bar(v), v, volume(i)].join(),
  ),
  'broker with a region': file(
    'date,open,high,low,close,volume,average,barCount',
    'YYYYMMDD 16:00:00 US/Eastern',
    (d, v) => [d, ...bar(v), v, -1, -1, -1].join(),
  ),
  'adjusted close with dividends': file(
    'timestamp,open,high,low,close,adjusted_close,volume,dividend_amount,split_coefficient',
    'YYYY-MM-DD',
    (d, v, i) => [d, ...bar(2 * v), 2 * v, v, volume(i), '0.0000,1.0'].join(),
    { newestFirst: true },
  ),
  'several tickers, ticker first': file(
    ['Ticker,AAPL,AAPL,AAPL,MSFT,MSFT,MSFT', 'Price,Open,Close,Volume,Open,Close,Volume', 'Date,,,,,,'],
    'YYYY-MM-DD',
    (d, v, i) => [d, v + 1, v, volume(i), small[i] + 1, small[i], volume(i + 1)].join(),
  ),
  'tickers that are also words': file(
    ['Price,Close,Close,Open,Open,Volume,Volume', 'Ticker,LOW,OPEN,LOW,OPEN,LOW,OPEN', 'Date,,,,,,'],
    'YYYY-MM-DD',
    (d, v, i) => [d, v, small[i], v + 1, small[i] + 1, volume(i), volume(i + 1)].join(),
  ),
  'midnights with offsets': file(
    'Date,Close,Dividends,Stock Splits',
    'YYYY-MM-DD 00:00:00',
    (d, v, i) => `${d}-0${i < 50 ? 5 : 4}:00,${v},0.0,0.0`,
  ),
  'midnights east of Greenwich': plain('Date,Close', 'YYYY-MM-DD 00:00:00+09:00'),
  'London midnights in UTC': file(
    'Date,Close',
    '',
    (d, v, i, t) => `${new Date(t - (i < 45 ? 0 : 3.6e6)).toISOString()},${v}`,
  ),
  'online spreadsheet': file('Date,Close', '%m/%d/YYYY', (d, v, i) => `${d} ${i === 9 ? 13 : 16}:00:00,${v}`),
  'online spreadsheet, dotted times': file('Date;Close', 'DD/MM/YYYY 17.30.00', (d, v) => `${d};${comma(v)}`),
  'R row names': file('"","date","price"', 'YYYY-MM-DD', (d, v, i) => `"${i + 251}",${d},${v}`),
  'R row names that are dates': file(
    '"GSPC.Open" "GSPC.Close" "GSPC.Adjusted"',
    'YYYY-MM-DD',
    (d, v) => `"${d}" ${v + 1} ${v + 2} ${v}`,
  ),
  'R vector': undated(file('"","x"', '', (d, v, i) => `"${i + 1}",${v}`, returns('decimal', daily))),
  'index of a filtered frame': file(
    ',Date,SPX',
    'YYYY-MM-DD',
    (d, v, i) => `${1000 + i + (i >> 2)},${d},${v}`,
  ),
  'index of a reversed frame': file(',Date,SPX', 'YYYY-MM-DD', (d, v, i) => `${5059 - i},${d},${v}`),
  'two saved indexes': file(
    ',Unnamed: 0.1,Unnamed: 0,Date,SPX',
    'YYYY-MM-DD',
    (d, v, i) => `${i},${i + 500},${i + 500},${d},${v}`,
  ),
  'statistics package dates': plain('date,price', 'DDUUUYYYY'),
  'months above years': file(
    [
      'This file was created using the 202312 database.',
      'Missing data are indicated by -99.99 or -999.',
      '',
      '  Average Value Weighted Returns -- Monthly',
      ',Agric,Food',
    ],
    'YYYYMM',
    (d, v, i) => `${d},  ${i === 3 ? -99.99 : v},   ${shocks(5, 2)[59 - i]}`,
    returns('percent', shocks(9, 2).with(3, NaN), {
      times: months(60),
      perYear: 12,
      foot: [
        '',
        ' Annual Factors: January-December ',
        ',Agric,Food',
        '  2019,  12.1,  3.4',
        '  2020,  -2.1,  9.4',
        '',
        'Copyright 2024',
      ],
    }),
  ),
  'firsts of the month, day first': plain('Date,Index', 'DD/MM/YYYY', { times: months(30), perYear: 12 }),
  'firsts of the month, month first': plain('Date,Index', '%m/%d/YY', { times: months(30), perYear: 12 }),
  'firsts of one year': {
    ...plain('Date,Index', 'DD/MM/YYYY', { times: months(12) }),
    refusal: /--date-order/,
  },
  'firsts of the quarter': plain('Date,Index', 'DD/MM/YYYY', {
    times: months(60).filter((_, i) => i % 3 === 0),
    perYear: 4,
  }),
  'a dozen rows, dotted': file('Datum;Kurs', 'DD.MM.YYYY', (d, v) => `${d};${comma(v)}`, {
    times: days.slice(0, 9),
  }),
  'a dozen returns': plain('Date,Fund', 'MMM-YY', returns('percent', shocks(4, 2), { times: months(12) })),
  'a dozen gains': plain(
    'Month,Return',
    'YYYY-MM',
    returns('decimal', shocks(0.03, 4).map(Math.abs), { times: months(12) }),
  ),
  'a dozen days, short years': plain('Date,Close', 'DD/MM/YY', { times: days.slice(5, 17) }),
  'small currency returns in percent': plain('Date,EURCHF', 'YYYY-MM-DD', returns('percent', shocks(0.3, 4))),
  'pegged returns under a percent heading': plain(
    'Date,Return (%)',
    'YYYY-MM-DD',
    returns('percent', shocks(0.05, 4)),
  ),
  'monthly bond returns under a percent heading': plain(
    'Date,Return in percent',
    'YYYY-MM',
    returns('percent', shocks(0.35, 2), { times: months(60) }),
  ),
  'fractions from pct_change': plain('Date,pct_change', 'YYYY-MM-DD', returns('decimal', daily)),
  'large coin returns from pct_change': plain(
    'Date,pct_change',
    'YYYY-MM-DD',
    returns('decimal', shocks(0.1, 6), { times: everyDay }),
  ),
  'large coin returns': plain(
    'Date,DOGE',
    'YYYY-MM-DD',
    returns('decimal', shocks(0.12, 6), { times: everyDay }),
  ),
  'wild coin returns beside calm ones': file(
    'Date,PEPE,BTC,ETH',
    'YYYY-MM-DD',
    (d, v, i) => `${d},${v},${daily[i]},${daily[59 - i]}`,
    returns('decimal', shocks(0.2, 6), { times: everyDay }),
  ),
  'returns in basis points': file(
    'Date,Return (bps)',
    'YYYY-MM-DD',
    (d, v, i) => `${d},${shocks(150, 0)[i]}`,
    returns('percent', shocks(1.5, 2)),
  ),
  'gross returns': plain('Date,Gross return', 'YYYY-MM-DD', {
    values: rounded(
      daily.map((v) => 1 + v),
      6,
    ),
    kind: 'levels',
  }),
  'rates around zero': plain('Date,EURIBOR3M', 'YYYY-MM-DD', {
    values: rounded(
      small.map((_, i) => -0.3 + i / 100 + noise(i) / 200),
      3,
    ),
    kind: 'levels',
  }),
  'a dozen negative rates': plain('Date,Yield', 'YYYY-MM-DD', {
    times: days.slice(0, 12),
    values: rounded(
      small.map((v) => -v / 100),
      3,
    ),
    kind: 'levels',
  }),
  'interest rates': plain('Date,Interest rate', 'YYYY-MM-DD', { values: rates, kind: 'levels' }),
  'a penny stock': plain('Date,Close', 'YYYY-MM-DD', {
    values: small.map((_, i) => (noise(i) > 0 ? 0.002 : 0.003)),
  }),
  'prices like day numbers': undated(
    file('Nikkei,Dow', '', (d, v, i) => `${v},${whole[59 - i]}`, { values: whole.map((v) => v + 17_000) }),
  ),
  'prices like years': undated(
    file('Gold,Silver', '', (d, v, i) => `${v},${small[i]}`, { values: walk(60, 1950).map(Math.round) }),
  ),
  'closes like years': file('Date,Open,Close', 'YYYYMMDD', (d, v) => `${d},${v + 1},${v}`, {
    values: walk(60, 1990).map(Math.round),
  }),
  'three decimals throughout': plain('Date,Close', 'YYYY-MM-DD', { values: rounded(rates, 3) }),
  'dotted thousands throughout': {
    ...file('Datum;Kurs', 'DD.MM.YYYY', (d, v) => `${d};${grouped(v, '.', ',', 0)}`, { values: whole }),
    refusal: /--decimal/,
  },
  'dotted thousands, quoted, with dotted volumes': file(
    '"Ngày","Lần cuối","KL"',
    'DD/MM/YYYY',
    (d, v, i) => `"${d}","${grouped(v, '.', ',', 0)}","${grouped(volume(i) * 99, '.', ',', 0)}"`,
    { values: whole },
  ),
  'comma thousands throughout': file(
    'Date,Close',
    'MMM %d YYYY',
    (d, v) => `${d},"$${grouped(v, ',', '.', 0)}"`,
    { values: whole },
  ),
  'dividend rows among prices': file(
    'Date\tOpen\tHigh\tLow\tClose\tVolume',
    'MMM %d, YYYY',
    (d, v, i) => [...(i === 20 ? [`${d}\t0.24 Dividend`] : []), [d, ...bar(v), v, volume(i)].join('\t')],
    { newestFirst: true },
  ),
  'an average below the data': plain('Date,Close', 'YYYY-MM-DD', {
    foot: ['Average,2500.5', 'Std dev,30.2'],
  }),
  'a weekday column': file(
    'Day,Date,Settle,Change',
    'MM/DD/YYYY',
    (d, v, i, t) => `${new Date(t).toUTCString().slice(0, 3)},${d},${v},${i - 30}`,
  ),
  'change in the close before the close': file(
    'Date,Close Change,Close',
    'YYYY-MM-DD',
    (d, v, i) => `${d},${shocks(20, 2)[i]},${v}`,
  ),
  'returns headed by a price word': file(
    'Date,Close Return,Volume',
    'YYYY-MM-DD',
    (d, v, i) => `${d},${v},${volume(i)}`,
    returns('decimal', daily),
  ),
  'an adjustment factor': file(
    'ts_code,trade_date,adj_factor,close,pre_close,pct_chg',
    'YYYYMMDD',
    (d, v, i) => `000001.SZ,${d},108.03,${v},${v - 1},${daily[i]}`,
  ),
  'year and period codes': file(
    'Series ID,Year,Period,Value',
    '',
    (d, v, i, t) => `CUUR0000SA0,${date(t, 'YYYY,#MM').replace('#', 'M')},${v}`,
    { times: months(60) },
  ),
  'year and quarter': file('Year,Quarter,Index', '', (d, v, i) => `${2008 + (i >> 2)},Q${(i % 4) + 1},${v}`, {
    times: months(180, 2008).filter((_, i) => i % 3 === 0),
    perYear: 4,
  }),
  'year and numbered quarter': file(
    'year,quarter,realgdp',
    '',
    (d, v, i) => `${2008 + (i >> 2)},${(i % 4) + 1},${v}`,
    { times: months(180, 2008).filter((_, i) => i % 3 === 0), perYear: 4 },
  ),
  'months across, years down': {
    content: lines(
      'Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,YTD',
      [0, 1, 2, 3, 4].map((y) => [2019 + y, ...shocks(4, 2).slice(12 * y, 12 * y + 12), 9].join()),
    ),
    dates: months(60).map(iso),
    ...returns('percent', shocks(4, 2)),
    perYear: 12,
  },
  'a currency in the last row of the header': file(
    ['Date,Gold', ',USD per ounce'],
    'YYYY-MM-DD',
    (d, v) => `${d},${v}`,
  ),
  'a column of price sources': file('Date,Value,Close Type', 'YYYY-MM-DD', (d, v) => `${d},${v},official`),
  'open interest before the price': file('Date,OI,CL1', 'YYYY-MM-DD', (d, v, i) => `${d},${whole[i]},${v}`, {
    values: small,
  }),
  'a strike before the price': file('Date,Strike Price,Premium', 'YYYY-MM-DD', (d, v) => `${d},4000,${v}`, {
    values: small,
  }),
  'tickers that are words, opens first': file(
    ['Price,Open,Open,Close,Close', 'Ticker,LOW,OPEN,LOW,OPEN', 'Date,,,,'],
    'YYYY-MM-DD',
    (d, v, i) => [d, v + 1, small[i] + 1, v, small[i]].join(),
  ),
  'closing bid and ask': file('Date,Open Bid,High Bid,Low Bid,Close Bid,Close Ask', 'YYYY-MM-DD', (d, v) =>
    [d, ...bar(v), v, v + 1].join(),
  ),
  'adjusted close under a currency': file(
    'Date,Close (USD),Adj. Close (USD)',
    'YYYY-MM-DD',
    (d, v) => `${d},${2 * v},${v}`,
  ),
  'a company called BP': plain('Date,BP return', 'YYYY-MM-DD', returns('decimal', daily)),
  'a change that passes through -66': plain('Date,Change', 'YYYY-MM-DD', {
    ...returns('percent', shocks(90, 0).with(4, -66)),
  }),
  'a price that once went below zero': file(
    'Date,Settle,Change',
    'YYYY-MM-DD',
    (d, v, i) => `${d},${v},${shocks(2, 2)[i]}`,
    { values: small.with(30, -37.63) },
  ),
  'a holiday among prices': file(
    'Date,Open,Close',
    'YYYY-MM-DD',
    (d, v, i) => (i === 9 ? `${d},Closed,Closed` : `${d},${v + 1},${v}`),
    { values: prices.with(9, NaN) },
  ),
  'an expiry before the date': file(
    'Expiry,Trading Day,Settle',
    'DD-MMM-YYYY',
    (d, v, i) => `${i < 30 ? '16-Feb' : '30-Mar'}-2023,${d},${v}`,
  ),
};
