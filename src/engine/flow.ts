// The parts of a pipeline: feeds, which read morsels; steps, which stream; and a sink, which holds.
import type { MalformedLog } from '../formats/format.js';
import type { Attribute } from '../plan/bound.js';
import type { Working } from '../plan/working.js';
import type { Allocator } from '../vector/allocate.js';
import type { Batch } from '../vector/batch.js';
import type { Wanted } from './execution.js';
import type { Lease } from './memory/budget.js';
import { defineRecipe, type Recipe } from './recipe.js';

/** What a pipeline lends to the reader of its morsels. */
export interface Reading {
  readonly log: MalformedLog;
  /** For arrays that need last only until the next batch is asked for. Steps work on those in place. */
  readonly memory: Allocator;
}

/** Streams some morsels that follow one another. It runs outside the scratch, and its batches may have any length. */
export type Reader<Morsel = never> = (morsels: readonly Morsel[], reading: Reading) => Iterable<Batch>;

/** Changes one batch, which has rows. It runs in the pipeline's scratch, and keeps nothing of a batch. */
export type Step = (batch: Batch) => Iterable<Batch>;

/** The rows that a sink was given, and the rows or groups that it would have to hand on if another thread helped. */
export interface Load {
  readonly given: number;
  readonly held: number;
}

/** One thread's part of what ends a pipeline. Its output is plain data, unless that thread did all the work. */
export interface Sink<Output> {
  /** Whether each gap between its morsels costs it something. */
  readonly prefersLongRuns?: boolean;
  /** Set while working alone spares it a merge. */
  readonly load?: Load;
  /** The rows of this morsel come next. Unless it `follows` the rows so far, another thread has those between. */
  begin(morsel: number, follows: boolean): Iterable<unknown>;
  /** It runs in the pipeline's scratch, which the batch lies in too. Only a `Kept` vector may be held. */
  add(batch: Batch): void;
  /** Does any long work that is due after a batch, outside the scratch. */
  settle?(): Iterable<unknown>;
  finish(isAlone: boolean): Working<Output>;
  /** Gives back its working memory, however the pipeline ended. */
  close?(): void;
}

export interface Feed {
  readonly reader: Recipe<Reader>;
  readonly morsels: readonly unknown[];
  /** Whether only the calling thread may read it, which it does once all the morsels before are done. */
  readonly isOwn?: boolean;
  /** Whether its steps must run outside any scratch. */
  readonly isPlain?: boolean;
  /** The rows in a batch, if the pipeline ends in a sink and so may take more than the setting says. */
  readonly batchSize?: number;
  /** For files: a guess at how long each morsel takes. */
  readonly milliseconds?: readonly number[];
  /** For anything else that is shared: its rows. */
  readonly rows?: number;
  /** Hears, on the calling thread, what the morsels met. */
  readonly finish?: (logs: readonly MalformedLog[]) => void;
}

export interface Branch {
  readonly feed: Feed;
  readonly steps: readonly Recipe<Step>[];
}

/** A column of doubles by which rows that were dealt out by hash can be put back in order. Rows that tie are in order. */
export interface Ordinal {
  readonly attribute: Attribute;
  readonly isUnique: boolean;
}

/** A relation's rows, as a pipeline that has no sink yet. They come branch by branch, and morsel by morsel. */
export interface Flow {
  /** A union has several. */
  readonly branches: readonly Branch[];
  /** Set while the rows are out of order. Whoever can tell has them sorted, by which time few may be left. */
  readonly ordinal?: Ordinal;
  /** The stored rows that it reads, which go once it has run. */
  readonly leases: readonly Lease[];
}

export const EMPTY_FLOW: Flow = { branches: [], leases: [] };

export const flowFrom = (feed: Feed, leases: readonly Lease[] = []): Flow => ({
  branches: [{ feed, steps: [] }],
  leases,
});

const OWN = defineRecipe<(reading: Reading) => Iterable<Batch>, Reader>('own', (read) => (_, reading) => read(reading));

/** Rows that the calling thread makes. */
export const ownFeed = (read: (reading: Reading) => Iterable<Batch>): Feed => ({
  reader: OWN(read),
  morsels: [0],
  isOwn: true,
});

export const ownFlow = (read: (reading: Reading) => Iterable<Batch>): Flow => flowFrom(ownFeed(read));

export const withStep = (flow: Flow, step: Recipe<Step>): Flow => ({
  ...flow,
  branches: flow.branches.map(({ feed, steps }) => ({ feed, steps: [...steps, step] })),
});

/** For a flow whose last step may give a row several times. */
export const withRepeats = (flow: Flow): Flow => ({
  ...flow,
  ordinal: flow.ordinal && { ...flow.ordinal, isUnique: false },
});

/** The rows of flows that are in order, one after another. */
export const endToEnd = (flows: readonly Flow[]): Flow => ({
  branches: flows.flatMap(({ branches }) => branches),
  leases: flows.flatMap(({ leases }) => leases),
});

/** The columns that a step over the flow must pass on. */
export const carriedBy = ({ ordinal }: Flow, wanted: Wanted): Wanted =>
  ordinal ? new Set(wanted).add(ordinal.attribute.id) : wanted;
