// A link cannot carry a token, so this page fetches the report. Its sandbox keeps the token from it.
import { request } from './api.js';
import { el, notice } from './dom.js';

try {
  const response = await request(`jobs/${encodeURIComponent(location.hash.slice(1))}/report`);
  document.body.append(el('iframe', { title: 'Report', sandbox: 'allow-scripts', srcdoc: await response.text() }));
} catch (fault) {
  document.body.append(el('main', {}, notice('error', fault.message)));
}
