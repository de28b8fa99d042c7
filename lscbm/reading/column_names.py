"""The table of column names. To teach the reader a new vendor, add its names here."""

import re
import unicodedata
from functools import lru_cache

# Role -> names, best first, in lower case and without accents, spaces or punctuation.
NAMES = {
    "date": """tradedate tradingdate tradingday trddt tradedt 交易日期 交易日 date 日期 dates
        datadate dlycaldt caldt pricedate trpriceclosedate exchangedate dtyyyymmdd datetime
        traddt date1 mthcaldt
        timestamp day time opentime 时间 交易时间 datum handelstag fecha data seance
        日付 年月日 取引日 날짜 일자 거래일 거래일자 기준일 기준일자 basdt дата tarih tanggal ngày
        trdmnt yyyymm yearmonth month 交易月份 月份 年月""",
    "code": """permno lpermno tscode stkcd windcode sinfowindcode thscode orderbookid 股票代码
        证券代码 代码 code stockcode seccode secucode securitycode ticker tickers tickersymbol
        tckrsymb symbol symbols sccode indexcd 指数代码 銘柄コード 証券コード コード
        securitiescode 종목코드 단축코드 티커 코드 srtncd
        tic ric instrument security securityid secid stock stockid asset gvkey
        isin wkn cusip sedol kurzel symbole valeur sym variable level1 stocksymbol
        instrumentid companyid sid 证券编码 證券代號 股票代號""",
    "name": """name 名称 股票名称 证券名称 股票简称 证券简称 简称 最新股票名称 lstknm stknme
        codename stockname secname shortname displayname companyname company securityname
        comnam conm nom 證券名稱 股票名稱 名稱 scname 銘柄名 銘柄名称 銘柄 会社名 종목명 회사명""",
    "industry": """industry 行业 所属行业 行业名称 所处行业 industryname indnme nindnme nnindnme
        gicssector sector 板块 branche secteur 業種 업종 업종명""",
    "price": """adjclose adjustedclose closeadj closeadjusted adjustedclosingprice
        adjclosingprice adjcloseprice adjustedcloseprice adjprice adjustedprice adjusted adjprc
        sdqadjclose closehfq hfqclose 后复权收盘价 收盘价后复权 后复权价 adjprcwd adjprcnd
        复权价1 adjclpr1 复权价2 adjclpr2 复权收盘价 复权价 closeqfq qfqclose 前复权收盘价
        收盘价前复权 前复权价 后复权收盘 前复权收盘 splitadjustedclose adjustmentclose
        調整後終値 終値調整値 調整後終値円 修正終値 調整終値 수정종가 수정주가
        考虑现金红利再投资的收盘价的可比价格 totreturnindexgrossdvds
        totreturnind close closeprice closingprice closing closelast priceclose trpriceclose
        trcloseprice pxlast pxclose
        收盘价 收盘 日收盘价 今收盘 今收 收市价 收盤價 clpr clsprc sdqclose
        終値 引値 종가 clspric clsindex 收盘指数 收盘点位 mclsprc 月收盘价 mthprc prccm
        prc dlyprc dlyclose prccd schlusskurs schluss cloture coursdecloture cierre chiusura
        fechamento zamkniecie kapanış закрытие ценазакрытия slotkoers slutkurs giáđóngcửa
        trdprc1 lastprice last price prices zuletzt letzter dernier
        ultimo цена şimdi terakhir lầncuối kurs cours prix preis precio preço prezzo koers
        价格 最新价 株価 基準価額 현재가 주가 value""",
    "return": """ret dlyret mthret return returns dailyreturn dailyreturns monthlyreturn
        totalreturn logreturn logreturns logret simplereturn dretwd mretwd wretwd dret trt1m
        考虑现金红利再投资的日个股回报率 日收益率 收益率 回报率 日个股回报率 收益率日 月收益率
        retx dlyretx mthretx dretnd mretnd retindex pctchg pctchange changepercent 涨跌幅
        騰落率 収益率 リターン 등락률 수익률 rendite rendement""",
    "factor": """cfacpr dlycumfacpr mthcumfacpr ajexdi ajexm adjfactor sdqadjfactor
        adjustmentfactor adjustfactor backadjustfactor foreadjustfactor hfqfactor qfqfactor
        复权因子 后复权因子 前复权因子 累计复权因子 累积股价调整乘子 mcfacpr splitfactor
        splitcoefficient 調整係数 수정계수 factor""",
    "series": "series sctysrs",
    "volume": """volume vol 成交量 trdvol dnshrtrd 日个股交易股数 pxvolume sdqvolume
        turnovervol cshtrd dlyvol volumen 出来高 売買高 거래량 tottrdqty ttltradgvol
        ttltrdqnty noofshrs""",
    "trading": "tradestatus 交易状态 sdqtradestatus",
    "paused": "paused suspended issuspended 停牌 是否停牌",
    "other": """open high low openprice highprice lowprice opnprc hiprc loprc oppr pxopen
        pxhigh pxlow 开盘 开盘价 最高 最高价 最低 最低价 成交额 前收盘 amount turnover
        change preclose prevclose dividends bid ask opnindex hiindex loindex
        始値 高値 安値 前日比 売買代金 時価総額 시가 고가 저가 대비 전일비 거래대금 시가총액
        marketcap eroffnung erster hoch tief ouverture plushaut plusbas apertura maximo minimo""",
    "source": "source from src u node1 fromnodeid stock1 var1 rater sourceid",
    "target": "target to dst v node2 tonodeid stock2 var2 ratee targetid",
    "weight": "weight correlation corr cor pearson spearman rho r w rating",
    "sign": "sign",
}


def _folded(text: str) -> str:
    """Lower case, with accents (and the parts of kana and Hangul) apart from their letters."""
    return unicodedata.normalize("NFKD", text).lower()


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))


RANKS = {
    _letters(_folded(name)): (role, rank)
    for role, names in NAMES.items()
    for rank, name in enumerate(names.split())
}
UNADJUSTED = RANKS["close"][1]  # The names of prices that rank before this one are adjusted.
FIELDS = ("price", "return", "factor", "volume", "trading", "paused", "other")

MOST_EDGE_COLUMNS = 8

# The parts of a date that may each have a column.
YEAR = {"year", "yr", "yyyy", "jahr", "annee", "ano", "年", "年份", "年度"}
MONTH = {"month", "mon", "mo", "mm", "monat", "mois", "mes", "月", "月份"}
DAY = {"day", "dd", "tag", "jour", "dia", "日"}
TIME = {"time", "tradetime", "hhmm", "hhmmss", "zeit", "uhrzeit", "heure", "hora", "时间", "時刻"}
CALENDAR = {"year", "quarter", "month", "week", "weekday", "day"}
ROW_NUMBERS = {"", "unnamed0", "index", "id", "no", "序号"}
IDENTIFIER = re.compile(r"(id|code|key|firm|fund)$", re.I)  # its numbers may be codes
# With a firm's code, a column with one of these names tells its securities apart.
ISSUES = {
    "iid",
    "liid",
    "class",
    "shareclass",
    "shrcls",
    "exchange",
    "exch",
    "market",
    "mic",
    "交易所",
}
FLAGS = {"0", "1", "true", "false", "yes", "no"}
CRSP = {"permno", "lpermno", "prc", "dlyprc"}  # a negative price is a bid/ask midpoint
DIVIDING_FACTORS = {"cfacpr", "dlycumfacpr", "mthcumfacpr", "ajexdi", "ajexm", "qfqfactor"}
EQUITY_SERIES = {"EQ", "BE", "BZ", "SM", "ST", "SZ"}  # India's NSE; the rest are bonds and the like
# In the name of a column that stands beside a stock's price.
OTHER_MEASURE = re.compile(
    r"(?<![a-z])(div(idend)?s?([ _.]*(yield|yld))?|yield|yld|dy|mv|(market|mkt|m)[ _.]*(value|cap)"
    r"[a-z]*|p/?e( ratio)?|p/?b|eps|vol(ume)?|vo|ret(urn)?s?|turnover|shares)"
    r"(?![a-z])"
    r"|股息率|总?市值|市盈率|市净率|成交[量额]|配当利回り|時価総額|배당수익률|시가총액",
    re.I,
)
CHINESE = {
    "stkcd",
    "indexcd",
    "tscode",
    "trddt",
    "clsprc",
    "tradestatus",
    "股票代码",
    "证券代码",
    "代码",
}
MONTH_FIRST = ({"closelast"}, {"date", "price", "vol", "change"})  # Nasdaq, Investing.com


@lru_cache(maxsize=1 << 16)
def key(header: str) -> str:
    """A header as `NAMES` would spell it.

    >>> [key(h) for h in ("Adj. Close", "收盘价(元)_Clpr", "4. close", "Clôture (EUR)")]
    ['adjclose', '收盘价', 'close', 'cloture']
    """
    if not header.strip("0123456789.,+-e"):  # Numbers are skipped, as a matrix has millions.
        return header
    text = re.sub(r"^\d\w?\. ", "", _folded(header))
    bare = re.sub(r"\(.*?\)|\[.*?\]|\b(in )?(usd|eur|gbp|chf|cny)$", "", text)
    halves = [] if bare.isascii() else re.split(r"(?<=[\u4e00-\u9fff\d])_", bare, maxsplit=1)
    spellings = [_letters(form) for form in (text, bare, *halves)]
    return next((name for name in spellings if name in RANKS), spellings[0])


@lru_cache(maxsize=1 << 16)
def role(header: str) -> str:
    """What a column with this header holds, or "" if the name is unknown."""
    return RANKS.get(key(header), ("",))[0]


def names_edges(headers: list[str]) -> bool:
    """Whether a header is as in ``source, target, time`` or ``user, friend, rating``."""
    words = [header for header in headers if len(header) > 3 or not header.isupper()]  # no tickers
    roles = set(map(role, words))
    if len(headers) > MOST_EDGE_COLUMNS or {"price", "return", "code"} & roles:
        return False
    has_two_others = sum(bool(header) and not role(header) for header in headers) == 2
    return {"source", "target"} <= roles or (has_two_others and bool({"weight", "sign"} & roles))


def owners_of_measures(names: list[str]) -> dict[int, int]:
    """For each name such as "AAPL Dividend Yield", the place of the stock's own name, "AAPL"."""
    stems = {}
    for j, name in enumerate(names):
        if not name.isdigit() and (measure := OTHER_MEASURE.search(name)):
            stems[j] = _stem(name[: measure.start()]) or _stem(name[measure.end() :])
    stocks = {_stem(name): j for j, name in enumerate(names) if stems and j not in stems}
    owners = {j: stocks[stem] for j, stem in stems.items() if stem and stem in stocks}
    # "US High Yield" beside "US Equity" is an asset, but a measure is given for stock after stock.
    return owners if len(set(owners.values())) > max(1, len(stocks) / 3) else {}


def _stem(name: str) -> str:
    """The first word of a column's name, which the columns about one stock share."""
    words = re.findall(r"[^\s_()|,]*[^\W_]", name)
    return words[0].casefold() if words else ""


def is_adjusted(header: str) -> bool:
    """Whether a header names an adjusted price."""
    return role(header) == "price" and RANKS[key(header)][1] < UNADJUSTED


def best(headers: list[str], wanted: str, given: str | None = None) -> list[int]:
    """The columns with the name that the user gave, or else with the best name for a role."""
    if given is not None:
        exact = [j for j, header in enumerate(headers) if header.casefold() == given.casefold()]
        return exact or [j for j, header in enumerate(headers) if key(header) == key(given) != ""]
    ranks = {
        j: RANKS[key(headers[j])][1] for j, own in enumerate(map(role, headers)) if own == wanted
    }
    first = min(ranks.values(), default=0)
    return [j for j, rank in ranks.items() if rank == first]
