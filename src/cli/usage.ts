import { nodeRequire } from '../platform/require.js';

/** A command line that makes no sense, whatever the data. */
export class UsageError extends Error {}

export const version = (): string => (nodeRequire()('flintframe/package.json') as { version: string }).version;

export const HELP = `Usage:
  flintframe [options]                  Start a JavaScript shell with \`spark\` and the functions loaded
  flintframe sql [options] [TEXT]       Run SQL statements, separated by ";". With no TEXT or "-", read stdin
  flintframe flatten [options] FILE...  Turn nested files, folders or "-" (stdin) into one flat table

Session:
      --remote URL              Run on the Spark cluster at sc://host:15002
  -c, --conf KEY=VALUE          Set a setting (repeatable)

Input:
      --view [NAME=]FILE        Name a file for SQL, in the shell or in sql (repeatable)
      --input-format FORMAT     json, csv, tsv, parquet, arrow or text, if the name does not tell
      --schema DDL              The columns, such as "id int, tags array<string>", instead of inferring them
      --read-option KEY=VALUE   A reader's option, such as header=false or mode=PERMISSIVE (repeatable)

Output, for sql and flatten:
  -f, --format FORMAT           table (the default), jsonl, csv, tsv, parquet or arrow
  -o, --output FILE             Write one file, in the format of its extension, instead of stdout
      --overwrite               Replace that file if it exists
      --write-option KEY=VALUE  A writer's option, such as compression=zstd (repeatable)
  -n, --rows N|all              The most rows to give: 20 for a table on stdout, and otherwise all
      --truncate N              Cut a table's cells to N characters
      --vertical                Show a table with one line for each value

Flatten:
      --separator TEXT          What joins a path into a column's name (default: _)
      --depth N                 How many levels to open (default: all)
      --explode PATH            Explode only the array or map at this dotted path (repeatable)
      --no-explode              Open structs only
      --positions               Add a column with each element's position
      --position-name WORD      The same, with WORD in place of "pos"
      --siblings cross|zip      Combine a row's arrays in every way (the default), or pair them by position

  -h, --help                    Show this text
  -v, --version                 Show the version

The exit code is 0 on success, 1 if a query, an input or the output fails, and 2 for bad usage.`;
