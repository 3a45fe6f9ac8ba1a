import type { Spec } from './vega-lite.js';
import { escapeHtml } from '../html.js';

const LIBRARIES = ['vega@5.33.1', 'vega-lite@5.23.0', 'vega-embed@6.29.0'];

/** A page that draws a chart. The data stands in it as JSON without a `<`, so no value can end its element. */
export const chartPage = (spec: Spec, title: string): string => `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<title>${escapeHtml(title)}</title>
${LIBRARIES.map((name) => `<script src="https://cdn.jsdelivr.net/npm/${name}"></script>`).join('\n')}
</head>
<body>
<div id="chart">This chart is drawn by Vega, which the page loads from the network.</div>
<script id="spec" type="application/json">${JSON.stringify(spec).replaceAll('<', '\\u003c')}</script>
<script>vegaEmbed('#chart', JSON.parse(document.getElementById('spec').textContent), { renderer: 'svg' });</script>
</body>
</html>
`;
