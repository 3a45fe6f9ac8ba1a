/** A command line that makes no sense, whatever the data. */
export class UsageError extends Error {}

export const version = (): string => (require('flintframe/package.json') as { version: string }).version;

export const HELP = `Usage:
  flintframe [options]                  Start a shell for SQL and JavaScript, with \`spark\` and the functions loaded
  flintframe sql [options] [TEXT]       Run SQL statements, separated by ";". With no TEXT or "-", read stdin
  flintframe schema [options] FILE...   Show every path of nested files, folders or "-" (stdin), and what it holds
  flintframe tables [options] FILE...   Turn them into linked tables, one for each array and map
  flintframe flatten [options] FILE...  Turn them into one flat table

SQL may name a file, a folder or a glob in place of a table:
  flintframe sql "SELECT count(*) FROM 'orders.jsonl'"

Session:
      --remote URL              Run on the Spark cluster at sc://host:15002
  -c, --conf KEY=VALUE          Set a setting (repeatable)

Input:
      --view [NAME=]FILE        Name a file for SQL, in the shell or in sql (repeatable)
      --input-format FORMAT     json, csv, tsv, parquet, arrow or text, if the name does not tell
      --schema DDL              The columns, such as "id int, tags array<string>", instead of inferring them
      --read-option KEY=VALUE   A reader's option, such as inferMaps=true or recordPath=data.items (repeatable)

Output, for sql, tables and flatten:
  -f, --format FORMAT           table (the default), jsonl, csv, tsv, parquet or arrow
  -o, --output FILE             Write one file, in the format of its extension, instead of stdout
  -o, --output DIR              For tables: write a file for each, as csv unless --format says otherwise
      --overwrite               Replace files that exist
      --write-option KEY=VALUE  A writer's option, such as compression=zstd (repeatable)
  -n, --rows N|all              The most rows to give: 20 for a table on stdout, 3 of each for tables, or else all
      --truncate N              Cut a table's cells to N characters
      --vertical                Show a table with one line for each value

Schema:
      --ddl                     Print the columns as DDL, which --schema takes
      --typescript              Print an interface, for the type argument of a reader
      --name NAME               The name of that interface (default: the file's)

Tables:
      --name NAME               The name of the first table (default: the file's)
      --key PATH                Link the tables by this column, in place of _row (repeatable)

Tables and flatten:
      --separator TEXT          What joins a path into a name (default: _)
      --spread PATH=N           Give the array at this dotted path N columns, in place of rows (repeatable)

Flatten:
      --depth N                 How many levels to open (default: all)
      --explode PATH            Explode only the array or map at this dotted path (repeatable)
      --no-explode              Open structs only
      --positions               Add a column with each element's position
      --position-name WORD      The same, with WORD in place of "pos"
      --siblings cross|zip      Combine a row's arrays in every way (the default), or pair them by position

  -h, --help                    Show this text
  -v, --version                 Show the version

The exit code is 0 on success, 1 if a query, an input or the output fails, and 2 for bad usage.`;

export const SHELL_HELP = `Type SQL or JavaScript.

SQL shows its result. A path in quotes may stand for a table:
  SELECT * FROM 'orders.jsonl' LIMIT 5
  DESCRIBE 'logs/*.csv.gz'
A statement that is whole on its first line runs at once. A longer one ends with ";" or an empty line.

JavaScript has the session as \`spark\`, and each function by its name or as \`F.name\`:
  const df = sql("FROM 'orders.jsonl'")
  df.printSchema()
  df.groupBy('id').agg(count('*')).show(50)
  df.createOrReplaceTempView('orders')
To spread a chain of calls over several lines, put it in parentheses.

  Tab     Complete JavaScript, and in quotes a path after FROM or the columns of a DataFrame
  Ctrl-C  Stop the line that is running, or drop the one that is being typed
  Ctrl-D  Leave, as .exit does
  .help   List the commands that begin with a dot`;
