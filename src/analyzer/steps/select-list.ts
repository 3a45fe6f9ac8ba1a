import { analysisError } from '../../errors/errors.js';
import { type Attribute, type Bound, type BoundCall, newAttribute } from '../../plan/bound.js';
import type { ColumnName, Expression } from '../../plan/expression.js';
import type { Settings } from '../../settings/settings.js';
import { bindStar } from '../expressions/arguments.js';
import { bind } from '../expressions/bind.js';
import { boundOf, lookUpIn, pathText } from '../expressions/names.js';
import type { Site } from '../expressions/site.js';
import type { Pipeline } from '../pipeline.js';
import { Columns, type Scope, type ScopeColumn, unqualified } from '../scope.js';
import { bindGenerator, type BoundGenerator, columnsOf, isGenerator } from './generators.js';

export interface Item {
  /** For a generator, its call. */
  readonly value: Bound;
  /** The column that it makes, unless it is a generator or passes a column of the input on. */
  readonly attribute?: Attribute;
  readonly generator?: BoundGenerator;
}

/** A column keeps its name, even through a cast. Anything else is named after its text. */
function nameOf(expression: Expression, value: Bound): string {
  const isCast =
    value.kind === 'call' &&
    /^(try_)?cast$/.test(value.function) &&
    (expression.kind === 'cast' || expression.kind === 'call');
  const written = !isCast ? expression : expression.kind === 'cast' ? expression.child : expression.args[0];
  const named = isCast ? value.args[0] : value;
  if (isCast && written?.kind === 'column' && named.kind !== 'reference') return value.label;
  return (written?.kind === 'column' || written?.kind === 'alias' ? named.name : undefined) ?? value.label;
}

/** The items of a select. Each may use the aliases of those before it, where no input column has the name. */
export class SelectList {
  readonly items: Item[] = [];
  aliases = Columns.of([]);

  constructor(
    expressions: readonly Expression[],
    plain: Site,
    crosses = plain.context.settings.allowMultipleGenerators,
  ) {
    const site: Site = {
      ...plain,
      lookUp: (name, at) => lookUpIn(name, at.scope, at.context) ?? this.lateralAlias(name, at),
    };
    for (const expression of expressions) this.add(expression, site);
    const generators = this.items.filter(({ generator }) => generator);
    if (generators.length > 1 && !crosses) {
      const calls = generators.map(({ value }) => value.label).join(' and ');
      throw analysisError(
        'UNSUPPORTED_GENERATOR.MULTI_GENERATOR',
        `A select takes one generator, since ${calls} would multiply each other's rows. Use arrays_zip to pair them, or set flintframe.allowMultipleGenerators=true for the cross product.`,
      );
    }
  }

  /** The earlier item that a path starts at. */
  alias({ path, origin }: ColumnName, settings: Settings): Bound | undefined {
    const [column, other] = origin ? [] : this.aliases.named(path[0], settings.caseSensitive);
    if (other)
      throw analysisError(
        'AMBIGUOUS_LATERAL_COLUMN_ALIAS',
        `Several items of this select are named ${pathText(path.slice(0, 1))}.`,
      );
    return column && boundOf({ column, spelling: path[0], fields: path.slice(1) }, settings);
  }

  private lateralAlias(name: ColumnName, site: Site): Bound | undefined {
    const value = this.alias(name, site.context.settings);
    if (value && site.inside) {
      const kind = site.inside === 'aggregate' ? 'AGGREGATE_FUNC' : 'WINDOW';
      throw analysisError(
        `UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_${kind}`,
        `${pathText(name.path)} is made by this same select, so no ${site.inside} function in it can read it.`,
      );
    }
    const isGenerated = this.items.some(
      ({ generator }) => generator && columnsOf(generator).some((column) => column.name === name.path[0]),
    );
    return value && !isGenerated ? { ...value, label: `lateralAliasReference(${name.path.at(-1)})` } : value;
  }

  private add(expression: Expression, site: Site): void {
    if (expression.kind === 'star') {
      for (const value of bindStar(expression, site))
        this.addValue(value, value.name as string, value.kind !== 'reference');
      return;
    }
    let inner: Expression = expression;
    while (inner.kind === 'alias') inner = inner.child;

    if (isGenerator(inner, site.context)) {
      const generator = bindGenerator(inner, site, expression.kind === 'alias' ? expression.names : []);
      this.items.push({ value: generator.call, generator });
      this.aliases = this.aliases.plus(columnsOf(generator).map(unqualified));
      return;
    }
    const value = bind(expression, site);
    const { attribute } = this.addValue(
      value,
      nameOf(expression, value),
      expression.kind !== 'column' ||
        value.kind !== 'reference' ||
        this.items.some((item) => item.attribute?.id === value.id),
    );
    if (attribute) this.aliases = this.aliases.plus([unqualified(attribute)]);
  }

  private addValue(value: Bound, name: string, isNew: boolean): Item {
    const item = isNew ? { value, attribute: newAttribute({ ...value, name }) } : { value };
    this.items.push(item);
    return item;
  }
}

export const attributesOf = ({ attribute, generator }: Item): readonly Attribute[] =>
  generator ? columnsOf(generator) : attribute ? [attribute] : [];

/** Puts an item's work in the pipeline. `value` is the item's own, or what stands for it after an aggregation. */
export function place({ attribute, generator }: Item, value: Bound, pipeline: Pipeline): void {
  if (generator) pipeline.generate({ ...generator, call: value as BoundCall });
  else if (attribute) pipeline.assign(attribute, value);
}

/** An item's output. A column of the input keeps its table's name. */
export function columnsFor(item: Item, value: Bound, input: Scope, pipeline: Pipeline): ScopeColumn[] {
  const { value: written } = item;
  if (item.attribute || written.kind !== 'reference') return attributesOf(item).map(unqualified);
  const source = [...input.columns.named(written.name as string, false), ...(input.hidden ?? [])].find(
    ({ attribute }) => attribute.id === written.id,
  );
  // A column of an enclosing query is a parameter, which has to be copied to become a column here.
  const attribute = source
    ? pipeline.column(value)
    : pipeline.assign(newAttribute({ ...value, name: written.name as string }), value);
  return [{ ...(source ?? unqualified(attribute)), attribute }];
}
