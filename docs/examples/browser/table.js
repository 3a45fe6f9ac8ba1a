const MOST_CHARACTERS = 120;

/** A string among the children becomes a text node, so nothing in the data is read as HTML. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const shortened = (text) => (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text);

/** `columns` are pairs of a name and a type, as in `df.dtypes`. */
export function tableOf(columns, rows) {
  const alignments = columns.map(([, type]) => (/^(bigint|double|decimal)/.test(type) ? 'number' : ''));
  const heading = ([name, type], i) =>
    element('th', { scope: 'col', className: alignments[i] }, name, element('small', {}, type.replace(/<.*/s, '')));
  const cell = (value, i) =>
    element('td', { className: `${alignments[i]} ${value === null ? 'null' : ''}` }, shortened(String(value)));
  return element(
    'table',
    {},
    element('thead', {}, element('tr', {}, ...columns.map(heading))),
    element('tbody', {}, ...rows.map((row) => element('tr', {}, ...[...row].map(cell)))),
  );
}
