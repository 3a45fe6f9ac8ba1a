import type { Spec } from './vega-lite.js';
import { escapeHtml } from '../html.js';

const LIBRARIES = ['vega@5.33.1', 'vega-lite@5.23.0', 'vega-embed@6.29.0'];

/**
 * A page that shows a chart's picture until Vega has loaded. The data stands in it as JSON without a `<`, so no value
 * can end its element.
 */
export const chartPage = (spec: Spec, svg: string, title: string): string => `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<title>${escapeHtml(title)}</title>
</head>
<body>
<div id="chart">${svg}</div>
${LIBRARIES.map((name) => `<script src="https://cdn.jsdelivr.net/npm/${name}"></script>`).join('\n')}
<script id="spec" type="application/json">${JSON.stringify(spec).replaceAll('<', '\\u003c')}</script>
<script>window.vegaEmbed?.('#chart', JSON.parse(document.getElementById('spec').textContent), { renderer: 'svg' });</script>
</body>
</html>
`;
