/*
 * The parts of Spark Connect's messages that we use, as `name number type`. A type is a scalar, a message or an enum, by
 * its own name or its path; `[]` marks a list and `{}` a map from strings. A test holds these against Spark's descriptors.
 */

const CALLER = 'session_id 1 string, user_context 2 UserContext';
const caller = (clientType: number, observedSession: number): string =>
  `${CALLER}, client_type ${clientType} string, client_observed_server_side_session_id ${observedSession} string`;
const INPUT = 'input 1 Relation';

const SERVICE = {
  UserContext: 'user_id 1 string',
  Plan: 'root 1 Relation, command 2 Command',
  AnalyzePlanRequest: `${caller(3, 17)}, schema 4 Schema, explain 5 Explain, input_files 9 InputFiles,
    spark_version 10 SparkVersion, persist 14 Persist, unpersist 15 Unpersist`,
  'AnalyzePlanRequest.Schema': 'plan 1 Plan',
  'AnalyzePlanRequest.Explain': 'plan 1 Plan, explain_mode 2 ExplainMode',
  'AnalyzePlanRequest.InputFiles': 'plan 1 Plan',
  'AnalyzePlanRequest.SparkVersion': '',
  'AnalyzePlanRequest.Persist': 'relation 1 Relation',
  'AnalyzePlanRequest.Unpersist': 'relation 1 Relation',
  AnalyzePlanResponse:
    'server_side_session_id 15 string, schema 2 Schema, explain 3 Explain, input_files 7 InputFiles, spark_version 8 SparkVersion',
  'AnalyzePlanResponse.Schema': 'schema 1 DataType',
  'AnalyzePlanResponse.Explain': 'explain_string 1 string',
  'AnalyzePlanResponse.InputFiles': 'files 1 string[]',
  'AnalyzePlanResponse.SparkVersion': 'version 1 string',
  ExecutePlanRequest: `${caller(4, 8)}, plan 3 Plan, request_options 5 RequestOption[], operation_id 6 string`,
  'ExecutePlanRequest.RequestOption':
    'reattach_options 1 ReattachOptions, result_chunking_options 2 ResultChunkingOptions',
  ReattachOptions: 'reattachable 1 bool',
  ResultChunkingOptions: 'allow_arrow_batch_chunking 1 bool, preferred_arrow_chunk_size 2 int64',
  ExecutePlanResponse: `server_side_session_id 15 string, response_id 13 string, arrow_batch 2 ArrowBatch, schema 7 DataType,
    sql_command_result 5 SqlCommandResult, result_complete 14 ResultComplete, execution_progress 18 ExecutionProgress`,
  'ExecutePlanResponse.ArrowBatch':
    'row_count 1 int64, data 2 bytes, start_offset 3 int64, chunk_index 4 int64, num_chunks_in_batch 5 int64',
  'ExecutePlanResponse.SqlCommandResult': 'relation 1 Relation',
  'ExecutePlanResponse.ResultComplete': '',
  'ExecutePlanResponse.ExecutionProgress': 'stages 1 StageInfo[]',
  'ExecutePlanResponse.ExecutionProgress.StageInfo': 'num_tasks 2 int64, num_completed_tasks 3 int64',
  ReattachExecuteRequest: `${caller(4, 6)}, operation_id 3 string, last_response_id 5 string`,
  ReleaseExecuteRequest: `${caller(4, 7)}, operation_id 3 string, release_all 5 ReleaseAll, release_until 6 ReleaseUntil`,
  'ReleaseExecuteRequest.ReleaseAll': '',
  'ReleaseExecuteRequest.ReleaseUntil': 'response_id 1 string',
  ReleaseExecuteResponse: '',
  InterruptRequest: `${caller(3, 7)}, interrupt_type 4 InterruptType, operation_id 6 string`,
  InterruptResponse: '',
  ReleaseSessionRequest: `${CALLER}, client_type 3 string`,
  ReleaseSessionResponse: '',
  KeyValue: 'key 1 string, value 2 string',
  ConfigRequest: `${caller(4, 8)}, operation 3 Operation`,
  'ConfigRequest.Operation': 'set 1 Set, get_option 4 GetOption, unset 6 Unset',
  'ConfigRequest.Set': 'pairs 1 KeyValue[], silent 2 bool',
  'ConfigRequest.GetOption': 'keys 1 string[]',
  'ConfigRequest.Unset': 'keys 1 string[]',
  ConfigResponse: 'server_side_session_id 4 string, pairs 2 KeyValue[]',
  AddArtifactsRequest: `${caller(6, 7)}, batch 3 Batch`,
  'AddArtifactsRequest.Batch': 'artifacts 1 SingleChunkArtifact[]',
  'AddArtifactsRequest.SingleChunkArtifact': 'name 1 string, data 2 ArtifactChunk',
  'AddArtifactsRequest.ArtifactChunk': 'data 1 bytes, crc 2 int64',
  AddArtifactsResponse: 'artifacts 1 ArtifactSummary[]',
  'AddArtifactsResponse.ArtifactSummary': 'is_crc_successful 2 bool',
  ArtifactStatusesRequest: `${caller(3, 5)}, names 4 string[]`,
  ArtifactStatusesResponse: 'statuses 1 ArtifactStatus{}',
  'ArtifactStatusesResponse.ArtifactStatus': 'exists 1 bool',
  FetchErrorDetailsRequest: `${caller(4, 5)}, error_id 3 string`,
  FetchErrorDetailsResponse: 'root_error_idx 1 int32, errors 2 Error[]',
  'FetchErrorDetailsResponse.Error':
    'error_type_hierarchy 1 string[], message 2 string, cause_idx 4 int32, spark_throwable 5 SparkThrowable',
  'FetchErrorDetailsResponse.SparkThrowable': 'error_class 1 string, sql_state 4 string',
  'google.rpc.Status': 'details 3 google.protobuf.Any[]',
  'google.protobuf.Any': 'type_url 1 string, value 2 bytes',
  'google.rpc.ErrorInfo': 'metadata 3 string{}',
  'google.rpc.RetryInfo': 'retry_delay 1 google.protobuf.Duration',
  'google.protobuf.Duration': 'seconds 1 int64, nanos 2 int32',
};

const COMMANDS = {
  Command:
    'write_operation 2 WriteOperation, create_dataframe_view 3 CreateDataFrameViewCommand, sql_command 5 SqlCommand',
  SqlCommand: 'sql 1 string, args 2 Expression.Literal{}, pos_args 3 Expression.Literal[], input 6 Relation',
  CreateDataFrameViewCommand: `${INPUT}, name 2 string, is_global 3 bool, replace 4 bool`,
  WriteOperation: `${INPUT}, source 2 string, path 3 string, table 4 SaveTable, mode 5 SaveMode, partitioning_columns 7 string[], options 9 string{}`,
  'WriteOperation.SaveTable': 'table_name 1 string, save_method 2 TableSaveMethod',
};

const RELATIONS = {
  Relation: `common 1 RelationCommon, read 2 Read, project 3 Project, filter 4 Filter, join 5 Join, set_op 6 SetOperation, sort 7 Sort,
    limit 8 Limit, aggregate 9 Aggregate, sql 10 SQL, local_relation 11 LocalRelation, sample 12 Sample, offset 13 Offset,
    deduplicate 14 Deduplicate, range 15 Range, subquery_alias 16 SubqueryAlias, repartition 17 Repartition, to_df 18 ToDF,
    with_columns_renamed 19 WithColumnsRenamed, drop 21 Drop, tail 22 Tail, with_columns 23 WithColumns, hint 24 Hint,
    unpivot 25 Unpivot, to_schema 26 ToSchema, repartition_by_expression 27 RepartitionByExpression,
    cached_local_relation 36 CachedLocalRelation, with_relations 41 WithRelations,
    unresolved_table_valued_function 43 UnresolvedTableValuedFunction, lateral_join 44 LateralJoin,
    chunked_cached_local_relation 45 ChunkedCachedLocalRelation, catalog 200 Catalog`,
  Catalog: 'is_cached 18 IsCached',
  IsCached: 'table_name 1 string',
  RelationCommon: 'plan_id 2 int64',
  SQL: 'query 1 string, args 2 Expression.Literal{}, pos_args 3 Expression.Literal[], named_arguments 4 Expression{}, pos_arguments 5 Expression[]',
  WithRelations: 'root 1 Relation, references 2 Relation[]',
  Read: 'named_table 1 NamedTable, data_source 2 DataSource',
  'Read.NamedTable': 'unparsed_identifier 1 string',
  'Read.DataSource': 'format 1 string, schema 2 string, options 3 string{}, paths 4 string[]',
  Project: `${INPUT}, expressions 3 Expression[]`,
  Filter: `${INPUT}, condition 2 Expression`,
  Join: 'left 1 Relation, right 2 Relation, join_condition 3 Expression, join_type 4 JoinType, using_columns 5 string[]',
  LateralJoin: 'left 1 Relation, right 2 Relation, join_condition 3 Expression, join_type 4 Join.JoinType',
  SetOperation:
    'left_input 1 Relation, right_input 2 Relation, set_op_type 3 SetOpType, is_all 4 bool, by_name 5 bool, allow_missing_columns 6 bool',
  Limit: `${INPUT}, limit 2 int32`,
  Offset: `${INPUT}, offset 2 int32`,
  Tail: `${INPUT}, limit 2 int32`,
  Aggregate: `${INPUT}, group_type 2 GroupType, grouping_expressions 3 Expression[], aggregate_expressions 4 Expression[],
    pivot 5 Pivot, grouping_sets 6 GroupingSets[]`,
  'Aggregate.Pivot': 'col 1 Expression, values 2 Expression.Literal[]',
  'Aggregate.GroupingSets': 'grouping_set 1 Expression[]',
  Sort: `${INPUT}, order 2 Expression.SortOrder[], is_global 3 bool`,
  Drop: `${INPUT}, columns 2 Expression[], column_names 3 string[]`,
  Deduplicate: `${INPUT}, column_names 2 string[], all_columns_as_keys 3 bool`,
  LocalRelation: 'data 1 bytes, schema 2 string',
  CachedLocalRelation: 'hash 3 string',
  ChunkedCachedLocalRelation: 'dataHashes 1 string[], schemaHash 2 string',
  Sample: `${INPUT}, lower_bound 2 double, upper_bound 3 double, with_replacement 4 bool, seed 5 int64, deterministic_order 6 bool`,
  Range: 'start 1 int64, end 2 int64, step 3 int64, num_partitions 4 int32',
  SubqueryAlias: `${INPUT}, alias 2 string`,
  Repartition: `${INPUT}, num_partitions 2 int32, shuffle 3 bool`,
  RepartitionByExpression: `${INPUT}, partition_exprs 2 Expression[], num_partitions 3 int32`,
  ToDF: `${INPUT}, column_names 2 string[]`,
  WithColumnsRenamed: `${INPUT}, rename_columns_map 2 string{}, renames 3 Rename[]`,
  'WithColumnsRenamed.Rename': 'col_name 1 string, new_col_name 2 string',
  WithColumns: `${INPUT}, aliases 2 Expression.Alias[]`,
  Hint: `${INPUT}, name 2 string, parameters 3 Expression[]`,
  Unpivot: `${INPUT}, ids 2 Expression[], values 3 Values, variable_column_name 4 string, value_column_name 5 string`,
  'Unpivot.Values': 'values 1 Expression[]',
  UnresolvedTableValuedFunction: 'function_name 1 string, arguments 2 Expression[]',
  ToSchema: `${INPUT}, schema 2 DataType`,
};

const EXPRESSIONS = {
  Expression: `literal 1 Literal, unresolved_attribute 2 UnresolvedAttribute, unresolved_function 3 UnresolvedFunction,
    expression_string 4 ExpressionString, unresolved_star 5 UnresolvedStar, alias 6 Alias, cast 7 Cast,
    unresolved_regex 8 UnresolvedRegex, sort_order 9 SortOrder, lambda_function 10 LambdaFunction, window 11 Window,
    unresolved_extract_value 12 UnresolvedExtractValue, update_fields 13 UpdateFields,
    unresolved_named_lambda_variable 14 UnresolvedNamedLambdaVariable, subquery_expression 21 SubqueryExpression`,
  'Expression.Literal': `null 1 DataType, binary 2 bytes, boolean 3 bool, byte 4 int32, short 5 int32, integer 6 int32, long 7 int64,
    float 10 float, double 11 double, decimal 12 Decimal, string 13 string, date 16 int32, timestamp 17 int64,
    timestamp_ntz 18 int64, calendar_interval 19 CalendarInterval, year_month_interval 20 int32, day_time_interval 21 int64,
    array 22 Array, map 23 Map, struct 24 Struct, data_type 100 DataType`,
  'Expression.Literal.Decimal': 'value 1 string, precision 2 int32, scale 3 int32',
  'Expression.Literal.CalendarInterval': 'months 1 int32, days 2 int32, microseconds 3 int64',
  'Expression.Literal.Array': 'element_type 1 DataType, elements 2 Literal[]',
  'Expression.Literal.Map': 'key_type 1 DataType, value_type 2 DataType, keys 3 Literal[], values 4 Literal[]',
  'Expression.Literal.Struct': 'struct_type 1 DataType, elements 2 Literal[]',
  'Expression.UnresolvedAttribute': 'unparsed_identifier 1 string, plan_id 2 int64',
  'Expression.UnresolvedFunction': 'function_name 1 string, arguments 2 Expression[], is_distinct 3 bool',
  'Expression.ExpressionString': 'expression 1 string',
  'Expression.UnresolvedStar': 'unparsed_target 1 string, plan_id 2 int64',
  'Expression.UnresolvedRegex': 'col_name 1 string, plan_id 2 int64',
  'Expression.UnresolvedExtractValue': 'child 1 Expression, extraction 2 Expression',
  'Expression.UpdateFields': 'struct_expression 1 Expression, field_name 2 string, value_expression 3 Expression',
  'Expression.Alias': 'expr 1 Expression, name 2 string[], metadata 3 string',
  'Expression.Cast': 'expr 1 Expression, type 2 DataType, eval_mode 4 EvalMode',
  'Expression.SortOrder': 'child 1 Expression, direction 2 SortDirection, null_ordering 3 NullOrdering',
  'Expression.LambdaFunction': 'function 1 Expression, arguments 2 UnresolvedNamedLambdaVariable[]',
  'Expression.UnresolvedNamedLambdaVariable': 'name_parts 1 string[]',
  'Expression.Window':
    'window_function 1 Expression, partition_spec 2 Expression[], order_spec 3 SortOrder[], frame_spec 4 WindowFrame',
  'Expression.Window.WindowFrame': 'frame_type 1 FrameType, lower 2 FrameBoundary, upper 3 FrameBoundary',
  'Expression.Window.WindowFrame.FrameBoundary': 'current_row 1 bool, unbounded 2 bool, value 3 Expression',
  SubqueryExpression: 'plan_id 1 int64, subquery_type 2 SubqueryType, in_subquery_values 4 Expression[]',
};

const BARE_TYPES =
  'NULL Binary Boolean Byte Short Integer Long Float Double String Char VarChar Date Timestamp TimestampNTZ CalendarInterval Variant';

const TYPES = {
  DataType: `null 1 NULL, binary 2 Binary, boolean 3 Boolean, byte 4 Byte, short 5 Short, integer 6 Integer, long 7 Long, float 8 Float,
    double 9 Double, decimal 10 Decimal, string 11 String, char 12 Char, var_char 13 VarChar, date 14 Date, timestamp 15 Timestamp,
    timestamp_ntz 16 TimestampNTZ, calendar_interval 17 CalendarInterval, year_month_interval 18 YearMonthInterval,
    day_time_interval 19 DayTimeInterval, array 20 Array, struct 21 Struct, map 22 Map, variant 25 Variant`,
  ...Object.fromEntries(BARE_TYPES.split(' ').map((name) => [`DataType.${name}`, ''])),
  'DataType.Decimal': 'scale 1 int32, precision 2 int32',
  'DataType.YearMonthInterval': 'start_field 1 int32, end_field 2 int32',
  'DataType.DayTimeInterval': 'start_field 1 int32, end_field 2 int32',
  'DataType.StructField': 'name 1 string, data_type 2 DataType, nullable 3 bool, metadata 4 string',
  'DataType.Struct': 'fields 1 StructField[]',
  'DataType.Array': 'element_type 1 DataType, contains_null 2 bool',
  'DataType.Map': 'key_type 1 DataType, value_type 2 DataType, value_contains_null 3 bool',
};

export const MESSAGES: Readonly<Record<string, string>> = {
  ...SERVICE,
  ...COMMANDS,
  ...RELATIONS,
  ...EXPRESSIONS,
  ...TYPES,
};

/** Each enum's values from number one on, by a word of their names. */
export const ENUMS: Readonly<Record<string, string>> = {
  'AnalyzePlanRequest.Explain.ExplainMode': 'simple extended codegen cost formatted',
  'InterruptRequest.InterruptType': 'all tag operation_id',
  'WriteOperation.SaveMode': 'append overwrite error ignore',
  'WriteOperation.SaveTable.TableSaveMethod': 'save_as_table insert_into',
  'Join.JoinType': 'inner full left right anti semi cross',
  'SetOperation.SetOpType': 'intersect union except',
  'Aggregate.GroupType': 'groupby rollup cube pivot grouping_sets',
  'Expression.Cast.EvalMode': 'legacy ansi try',
  'Expression.SortOrder.SortDirection': 'ascending descending',
  'Expression.SortOrder.NullOrdering': 'first last',
  'Expression.Window.WindowFrame.FrameType': 'row range',
  'SubqueryExpression.SubqueryType': 'scalar exists table_arg in',
};

/** A message as an object with the names above. An int64 is a bigint, and an enum one of its words. */
export type Message = { readonly [field: string]: unknown };
