import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { builtFile } from '../../src/io/built-file.js';
import type { Comparison } from './comparison.js';
import { STYLE } from './style.js';

/** One file, which may load nothing and run no script but its own. Users' text is only in the data. */
export function formatHtml(comparison: Comparison): string {
  const script = readFileSync(builtFile('report-page.js'), 'utf8');
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Latchwork benchmark</title>
<style>${STYLE}</style>
</head>
<body>
<noscript>This report needs JavaScript. The same results are in results.csv.</noscript>
<script id="data" type="application/json">${JSON.stringify(comparison).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}
