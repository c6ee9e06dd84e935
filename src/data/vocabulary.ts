// What column headings mean, in the major European and Asian languages. Patterns match `plainWords`.

/** Lower case, without Latin accents, in words set off by single spaces: `Adj_Close*` is `adj close`. */
export const plainWords = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .normalize('NFKD')
    .replace(/(?<=[a-z])[\u0300-\u036f]+/gi, '')
    .normalize('NFC')
    .toLowerCase()
    .replace(/ı/g, 'i')
    .replace(/%/g, ' % ')
    .replace(/[\s!-$&-/:-@[-`{-~]+/g, ' ')
    .trim();

/** Matches any of `words` as a whole word, or any of `parts` anywhere. */
function meaning(words: string, parts?: string): (name: string) => boolean {
  const pattern = new RegExp(`(?:^| )(?:${words})(?: |$)${parts ? `|${parts}` : ''}`);
  return (name) => pattern.test(plainWords(name));
}

export const means = {
  adjusted: meaning(
    'adj|adjusted|adjclose|adjprice|ajust\\w*|aj|aggiustat\\w|rettificat\\w|bereinigt\\w*|angepasst\\w*|aangepast\\w*|justerad|skorygowan\\w|duzeltilmis',
    'скорр|調整|调整|(?<!不)复权|(?<!不)復權|還原|수정',
  ),
  close: meaning(
    'close|closing|closeprice|adjclose|last|clot|prcc[dm]|settle|settlement|schluss\\w*|letzter|zuletzt|cloture|dernier|fermeture|cierre|ultim[oa]|chiusura|fechamento|fecho|slot|slotkoers|laatste|zamkniecie|ostatnio|slutkurs|stangning\\w*|senaste|sluttkurs|siste|lukkekurs|paatos\\w*|kapanis|simdi|zaver\\w*|zaro\\w*|terakhir|penutupan',
    'закрыт|закрит|посл|κλείσ|終値|收盘|收盤|收市|종가|ปิด|đong cua',
  ),
  /** The last trade, which is the close only where the file has no official one. */
  lastTrade: meaning('last|letzter|senaste|dernier', '^ltp$'),
  price: meaning(
    'price|prices|adjprice|(?:dly|mth)?prc|rucknahmepreis|anteils(?:preis|wert)|px|nav|mid|spot|kurs|preis|prix|cours|precio|prezzo|preco|cotacao|cotizacion|koers|prijs|pris|cena|hinta|fiyat',
    'цена|ціна|курс|価格|価額|株価|价格|價格|净值|가격|현재가',
  ),
  /** A price of the period, but not its last. */
  otherPrice: meaning(
    'open|opening|high|low|bid|ask|prev|previous|prevclose|pre|preclose|unadjusted|strike|vwap|eroffnung\\w*|erster|hoch|tief|vortag|ouverture|ouv|haut|bas|apertura|abertura|maxim[oa]|minim[oa]|massimo|anterior|otwarcie|najwyzszy|najnizszy',
    'откр|макс|мин|始値|高値|安値|前日|开盘|開盤|最高|最低|前收|昨收|시가|고가|저가|전일',
  ),
  open: meaning(
    '^o$|open|opening|openprice|eroffnung\\w*|erster|ouverture|ouv|apertura|abertura|otwarcie',
    'откр|始値|开盘|開盤|시가',
  ),
  high: meaning('^h$|high|highprice|hoch|haut|maxim[oa]|massimo|najwyzszy', 'макс|高値|最高|고가'),
  low: meaning('^l$|low|lowprice|tief|bas|minim[oa]|najnizszy', 'мин|安値|最低|저가'),
  /** As `realized` writes it, whatever the asset before it. In capitals it may be a ticker. */
  measure: (name: string): boolean => /(?:^| )(?:rv|tsrv|rk|bv|parkinson)$/.test(name),
  returns: meaning(
    '%|(?:dly|mth)?retx?|rets|returns?|logret\\w*|pct|chg|change|rendite\\w*|rendement\\w*|rendimi?ento\\w*|retorno\\w*|rentabilidad\\w*|variacion|variacao|variazione|variation|veranderung|zmiana',
    'доходн|изм|收益率|涨跌|漲跌|騰落|前日比|リターン|収益率|수익률|등락',
  ),
  logarithm: meaning('log|ln|logret\\w*|logprice|logrendite\\w*', '対数|对数'),
  percent: meaning('%|pct|percent|percentage|prozent|pourcent', '百分'),
  /** States the unit, where `% change` only names the measure. */
  inPercent: meaning('in (?:%|percent|per cent|prozent)|en %|em %', '. %$|. percent$'),
  /** Volumes and counts of trades. */
  quantity: meaning(
    'volume|volumen|volumi|vol|tickvol|size|qty|quantity|count|counts|trades|shares|turnover|interest|oi|openint|umsatz|stuck\\w*|wolumen|hacim',
    'объ[её]м|出来高|売買|成交|거래',
  ),
  /** Positive and persistent like a price, but not one. */
  level: meaning('rv\\d*|rk|bv|bpv|variance|volatility|spread|yield|dividends?|splits?', '利回'),
  date: meaning(
    'date|dates|datetime|timestamp|ts|epoch|unix|time|day|week|month|quarter|year|period|caldt|datadate|tradedate|yyyymmdd|yyyymm|datum|zeit|jahr|monat|fecha|ano|data|annee|anno|dato|tarih|tanggal|ngay|pvm',
    'дата|год|日付|日時|年月|日期|时间|時間|날짜|일자',
  ),
  /** A date about the row, and not of its values. */
  otherDate: meaning(
    'expiry|expiration|maturity|delivery|updated?|modified|published|revised|vintage|realtime|verfall\\w*',
    '到期|満期',
  ),
  year: meaning('year|yr|yyyy|jahr|ano|annee|anno|jaar|rok', '^год$|^年$'),
  month: meaning('month|mon|mm|monat|mes|mois|mese|maand', '^месяц$|^月$'),
  quarter: meaning('quarter|qtr|quartal|trimestre', '^квартал$|^四半期$|^季度$'),
  day: meaning('day|dd|tag|dia|jour|giorno|dag', '^день$|^日$'),
  clock: meaning('time|hour|zeit|uhrzeit|heure|hora|ora|tijd|czas', 'время|時刻|时间|時間|시간'),
  identifier: meaning(
    'id|permno|permco|gvkey|code|ticker|symbol|tic|isin|cusip|sedol|ric|secid|asset|stock|security|instrument',
    'тикер|コード|銘柄|代码|代號|종목',
  ),
};
