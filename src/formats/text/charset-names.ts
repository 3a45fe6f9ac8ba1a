import { badOption, type Options, textOption } from '../../settings/options.js';

/** Java's spellings, without their punctuation, and the name that we use. Any other must be one that the web knows. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^x?utf(8|16|32)([lb]e)?$/, 'utf-$1$2'],
  [/^unicode(big)?$/, 'utf-16'],
  [/^(unicodebigunmarked|iso10646ucs2)$/, 'utf-16be'],
  [/^unicodelittleunmarked$/, 'utf-16le'],
  [/^((us|cs)?ascii7?|us|ansix3419\d\d|(iso)?646(us|irv19\d\d)?|(cp|ibm)367|isoir6)$/, 'us-ascii'],
  [/^(l(atin)?1|csisolatin1|(cp|ibm)?819|isoir100)$/, 'iso-8859-1'],
  [/^(l(atin)?5|csisolatin5|(cp|ibm)?920|isoir148)$/, 'iso-8859-9'],
  [/^(latin[09]|(cp|ibm)?923)$/, 'iso-8859-15'],
  [/^(?:x?iso)?8859(\d\d?)(?:19\d\d|fdis)?$/, 'iso-8859-$1'],
  [/^tis620(2533)?$/, 'tis-620'],
  [/^(?:cp|ibm|ansi|x?windows)(125\d)$|^(?:ms|x?windows)(874|949)$/, 'windows-$1$2'],
  [/^(ms932|windows932|(cs)?windows31j)$/, 'windows-31j'],
  [/^(ms950|x?windows950)$/, 'windows-950'],
  [/^(ms936|xmswin936)$/, 'ms936'],
  [/^(cp|windows)936$/, 'gbk'],
  [/^(gb2312(80|1980)?|x?euccn)$/, 'gb2312'],
  [/^(euckr|ksc5601(1987)?)$/, 'euc-kr'],
  [/^x?eucjp$/, 'euc-jp'],
  [/^big5hk(scs)?$/, 'big5'],
  [/^x?macroman$/, 'macintosh'],
];

/** What the web calls the pages that it takes for a larger one. */
const WEB_LABELS: Readonly<Record<string, string>> = { 'windows-950': 'big5', ms936: 'gbk' };

export const webLabelOf = (charset: string): string => WEB_LABELS[charset] ?? charset;

export const isUnicode = (charset: string): boolean => /^utf-(8|(16|32)([lb]e)?)$/.test(charset);

/** The charset that the option `encoding` names: `Cp1252` → `windows-1252` */
export function namedCharset(options: Options): string | undefined {
  const given = textOption(options, 'encoding') ?? textOption(options, 'charset');
  if (given === undefined) return undefined;
  const key = given.toLowerCase().replace(/[^a-z\d]/g, '');
  const [pattern, replacement = ''] = ALIASES.find(([each]) => each.test(key)) ?? [];
  const alias = pattern && key.replace(pattern, replacement);
  if (alias && isUnicode(alias)) return alias;
  try {
    const { encoding } = new TextDecoder(webLabelOf(alias ?? given));
    return alias ?? encoding;
  } catch {
    throw badOption('encoding', 'a name such as UTF-8, UTF-16LE or windows-1252', given);
  }
}
