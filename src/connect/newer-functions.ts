// The functions of ours that Spark 3.5 lacks. They are sent all the same, since a vendor or a user may have added them.
import type { CodedError } from './calls.js';
import type { Release, ServerVersion } from './server-version.js';

type NamesByRelease = Readonly<Partial<Record<Release, string>>>;

const NEW: NamesByRelease = {
  '4.0': `dayname is_valid_utf8 is_variant_null listagg make_valid_utf8 monthname nullifzero parse_json percentile_cont
    percentile_disc randstr schema_of_variant schema_of_variant_agg session_user string_agg timestampadd timestampdiff
    to_variant_object try_make_interval try_make_timestamp try_make_timestamp_ltz try_make_timestamp_ntz try_mod
    try_parse_json try_parse_url try_url_decode try_validate_utf8 try_variant_get uniform validate_utf8 variant_explode
    variant_explode_outer variant_get zeroifnull`,
  '4.1': 'quote try_to_date',
  '4.2': 'is_valid_variant',
};
const WITH_MORE_ARGUMENTS: NamesByRelease = { '4.0': 'mode', '4.2': 'max_by min_by', '4.3': 'instr' };

const COMPLAINTS: Readonly<Record<string, readonly [NamesByRelease, string]>> = {
  UNRESOLVED_ROUTINE: [NEW, 'It needs'],
  UNRESOLVABLE_TABLE_VALUED_FUNCTION: [NEW, 'It needs'],
  'WRONG_NUM_ARGS.WITHOUT_SUGGESTION': [WITH_MORE_ARGUMENTS, 'With more arguments it needs'],
};

/** A server's complaint of a function, with the version that would have known it. */
export function withVersionNeeded(error: CodedError, version: ServerVersion): CodedError {
  const [table = {}, opening] = COMPLAINTS[error.condition] ?? [];
  const name = /`(\w+)`/.exec(error.detail)?.[1].toLowerCase() ?? '';
  const release = (Object.keys(table) as Release[]).find((key) => table[key]?.split(/\s+/).includes(name));
  if (!release || version.has(release)) return error;
  return { ...error, detail: `${error.detail}\n${opening} ${version.contrast(release)}` };
}
