// The shapes of generated data. All have one schema, so every workload runs on each.

export const SCHEMA = `id bigint, region string, customer string, scores array<int>, tags array<string>,
  attrs map<string, int>, items array<struct<sku: string, qty: int, price: double>>`;

const names = (count, nameOf) => Array.from({ length: count }, (_, i) => nameOf(i));

/** Short ASCII keys, and lists of even, modest lengths. */
function orders({ below, chance, pick }) {
  return {
    id: (row) => row,
    length: (most) => below(most + 1),
    pick,
    orNull: (value) => value,
    hasScores: () => !chance(0.05),
    regions: names(50, (i) => `region${i}`),
    customers: names(100_000, (i) => `customer${i}`),
    tags: names(10_000, (i) => `tag${i}`),
    keys: names(100, (i) => `key${i}`),
  };
}

/** Mostly tiny lists and a few of thousands, null elements, long non-ASCII keys of uneven frequency, wide ids. */
function skewed({ below, chance, fraction }) {
  return {
    id: (row) => 2 ** 33 + row * 4099,
    length: (most) => (chance(0.001) ? below(most * 500) : chance(0.1) ? below(most * 4) : below(3)),
    pick: (items) => items[Math.floor(fraction() ** 3 * items.length)],
    orNull: (value) => (chance(0.1) ? null : value),
    hasScores: () => !chance(0.2),
    regions: names(50, (i) => `Région administrative nº ${i} – Île-de-France`),
    customers: names(100_000, (i) => `株式会社お客様-${i}-東京支店`),
    tags: names(10_000, (i) => `каталог/раздел-${i % 97}/метка-${i}`),
    keys: names(1000, (i) => `größe.eigenschaft.übersicht.${i}`),
  };
}

export const SHAPES = { orders, skewed };

/** A function that makes the row with a given number. */
export function rowMaker(shape, random) {
  const { id, length, pick, orNull, hasScores, regions, customers, tags, keys } = SHAPES[shape](random);
  const { below } = random;
  const list = (most, make) => Array.from({ length: length(most) }, make);
  const item = () => ({ sku: `sku${below(50_000)}`, qty: orNull(1 + below(9)), price: (1 + below(10_000)) / 100 });
  return (row) => ({
    id: id(row),
    region: pick(regions),
    customer: pick(customers),
    scores: hasScores() ? list(20, () => orNull(below(1000))) : null,
    tags: list(10, () => orNull(pick(tags))),
    attrs: new Map(list(8, () => [pick(keys), orNull(below(1000))])),
    items: list(8, () => orNull(item())),
  });
}
