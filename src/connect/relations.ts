import { analysisError, notImplemented } from '../errors/errors.js';
import { findFunction } from '../functions/core/registry.js';
import { unescapePath } from '../io/locations.js';
import { openSource } from '../io/open.js';
import type { Expression, Literal } from '../plan/expression.js';
import type { Plan, PlanOf } from '../plan/plan.js';
import type { ReadRequest, Source } from '../plan/source.js';
import type { Settings } from '../settings/settings.js';
import { structType } from '../types/data-type.js';
import { typeToJson } from '../types/type-json.js';
import { cannotTravel, ExpressionWriter, identifierOf, newPlanId, planIdOf } from './expressions.js';
import { localRelation } from './local-rows.js';
import type { Message } from './protocol/messages.js';
import { literalMessage, typeMessage } from './types.js';

const isGenerator = (item: Expression): boolean =>
  item.kind === 'alias'
    ? isGenerator(item.child)
    : item.kind === 'call' && findFunction(item.name)?.kind === 'generator';

/** Spark 4 would give the cross product, but a script should mean the same here and there. */
function checkGenerators(items: readonly Expression[], { allowMultipleGenerators }: Settings): void {
  if (allowMultipleGenerators || items.filter(isGenerator).length < 2) return;
  throw analysisError(
    'UNSUPPORTED_GENERATOR.MULTI_GENERATOR',
    'A select takes one generator. Set flintframe.allowMultipleGenerators=true for the cross product of several.',
  );
}

/** Spark would take the `%20` of a `file:` URL for three characters of a name. */
export const serverPath = (location: string): string => (/^file:/i.test(location) ? unescapePath(location) : location);

const valueOf = (expression: Expression): unknown => (expression as Literal).value;

function tableFunction({ call }: PlanOf<'tableFunction'>, writer: ExpressionWriter): Message {
  if (call.definition) throw cannotTravel(`The user's function ${call.name}`);
  if (call.name !== 'range')
    return { unresolved_table_valued_function: { function_name: call.name, arguments: writer.all(call.args) } };
  const [start, end, step, partitions] = call.args.map(valueOf);
  return { range: { start, end, step, num_partitions: partitions && Number(partitions) } };
}

function aggregate(plan: PlanOf<'aggregate' | 'pivot'>, { all, write }: ExpressionWriter): Message {
  const common = { grouping_expressions: all(plan.keys ?? []), aggregate_expressions: all(plan.aggregates) };
  if (plan.kind === 'pivot') {
    const values = (plan.values as Literal[]).map(({ value, type }) => literalMessage(value, type));
    return { ...common, group_type: 'pivot', pivot: { col: write(plan.column), values } };
  }
  const { sets = 'groupby' } = plan;
  return typeof sets === 'string'
    ? { ...common, group_type: sets }
    : { ...common, group_type: 'grouping_sets', grouping_sets: sets.map((set) => ({ grouping_set: all(set) })) };
}

/** Turns plans into Spark Connect's relations. Each is turned once, so rows of this process are uploaded once. */
export class RelationWriter {
  private readonly known = new WeakMap<Plan, Message>();

  constructor(
    private readonly settings: () => Settings,
    private readonly upload: (bytes: Uint8Array) => string,
  ) {}

  write = (plan: Plan): Message => {
    let relation = this.known.get(plan);
    if (relation) return relation;
    const writer = new ExpressionWriter();
    const body = this.bodyOf(plan, writer);
    const references = [...writer.subqueries].map(this.write);
    const whole =
      references.length > 0
        ? { with_relations: { root: { ...body, common: { plan_id: newPlanId() } }, references } }
        : body;
    this.known.set(plan, (relation = { ...whole, common: { plan_id: planIdOf(plan) } }));
    return relation;
  };

  private rowsOf(source: Source): Message {
    const { fields } = source;
    return localRelation(
      fields,
      source.scan({ usage: fields.map(() => true), filters: [] }, this.settings()),
      this.upload,
    );
  }

  /** A file in this process's memory is parsed here, since the cluster could not reach it. */
  private read(request: ReadRequest): Message {
    if (request.contents) return this.rowsOf(openSource(request, this.settings()));
    const { format, paths, options, schema } = request;
    return {
      read: {
        data_source: {
          format,
          paths: paths.map(serverPath),
          options,
          schema: schema && JSON.stringify(typeToJson(structType(schema))),
        },
      },
    };
  }

  private bodyOf(plan: Plan, writer: ExpressionWriter): Message {
    const { all, write } = writer;
    const input = 'input' in plan ? this.write(plan.input) : undefined;
    switch (plan.kind) {
      case 'local':
        if (!plan.source.chunks?.()) throw cannotTravel(plan.source.description);
        return this.rowsOf(plan.source);
      case 'read':
        return this.read(plan.request);
      case 'table':
        return { read: { named_table: { unparsed_identifier: identifierOf(plan.name) } } };
      case 'tableFunction':
        return tableFunction(plan, writer);
      case 'sql': {
        const { text: query, parameters } = plan;
        if (Array.isArray(parameters)) return { sql: { query, pos_arguments: all(parameters) } };
        return {
          sql: {
            query,
            named_arguments: Object.fromEntries(
              Object.entries(parameters).map(([name, value]) => [name, write(value)]),
            ),
          },
        };
      }
      case 'select':
        if (!plan.crosses) checkGenerators(plan.items, this.settings());
        return { project: { input, expressions: all(plan.items) } };
      case 'withColumns':
        checkGenerators(plan.columns, this.settings());
        return { with_columns: { input, aliases: plan.columns.map(writer.alias) } };
      case 'aggregate':
      case 'pivot':
        return { aggregate: { input, ...aggregate(plan, writer) } };
      case 'unpivot': {
        const values = plan.groups && { values: all(plan.groups.flatMap(({ columns }) => columns)) };
        return {
          unpivot: {
            input,
            ids: all(plan.ids ?? []),
            values,
            variable_column_name: plan.nameColumn,
            value_column_name: plan.valueColumns[0],
          },
        };
      }
      case 'where':
        return { filter: { input, condition: write(plan.condition) } };
      case 'sort':
        return { sort: { input, order: plan.keys.map(writer.order), is_global: !plan.withinPartitions } };
      case 'limit':
      case 'offset':
        return { [plan.kind]: { input, [plan.kind]: valueOf(plan.count) } };
      case 'tail':
        return { tail: { input, limit: plan.count } };
      case 'alias':
        return { subquery_alias: { input, alias: plan.name } };
      case 'toDF':
        return { to_df: { input, column_names: plan.names } };
      case 'toSchema':
        return { to_schema: { input, schema: typeMessage(structType(plan.fields)) } };
      case 'rename':
        return {
          with_columns_renamed: {
            input,
            renames: plan.renames.map(([from, to]) => ({ col_name: from, new_col_name: to })),
          },
        };
      case 'drop':
        return { drop: { input, columns: all(plan.columns), column_names: plan.names } };
      case 'distinct':
        return { deduplicate: { input, column_names: plan.subset, all_columns_as_keys: !plan.subset } };
      case 'sample': {
        const { lower, upper, withReplacement, seed, isSplit } = plan;
        return {
          sample: {
            input,
            lower_bound: lower,
            upper_bound: upper,
            with_replacement: withReplacement,
            seed: BigInt(seed),
            deterministic_order: isSplit,
          },
        };
      }
      case 'hint':
        return { hint: { input, name: plan.name, parameters: all(plan.args) } };
      case 'repartition':
        if (plan.by.length === 0) return { repartition: { input, num_partitions: plan.count, shuffle: plan.shuffle } };
        return { repartition_by_expression: { input, partition_exprs: all(plan.by), num_partitions: plan.count } };
      case 'join': {
        const [left, right] = [plan.left, plan.right].map(this.write);
        return {
          [plan.lateral ? 'lateral_join' : 'join']: {
            left,
            right,
            join_type: plan.type,
            join_condition: plan.condition && write(plan.condition),
            using_columns: plan.using,
          },
        };
      }
      case 'setOperation': {
        const [left, right] = [plan.left, plan.right].map(this.write);
        return {
          set_op: {
            left_input: left,
            right_input: right,
            set_op_type: plan.operator,
            is_all: plan.all,
            by_name: plan.byName,
            allow_missing_columns: plan.allowMissingColumns,
          },
        };
      }
      default:
        throw notImplemented(`sending ${plan.kind} to a cluster outside of SQL text`);
    }
  }
}
