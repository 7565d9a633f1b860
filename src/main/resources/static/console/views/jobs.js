import { get, request, token } from '../api.js';
import { el, hint, live, notice, table } from '../dom.js';
import { link } from '../format.js';

const LOOKS = { done: 'arriving', failed: 'silent', running: 'late' };

function action(job, trouble) {
  const id = encodeURIComponent(job.id);
  if (job.state === 'done') {
    return el('a', { href: token() ? `console/report.html#${id}` : `jobs/${id}/report` }, 'Open report');
  }
  const cancel = () => request(`jobs/${id}`, { method: 'DELETE' }).catch((fault) => trouble.replaceChildren(notice('error', fault.message)));
  return ['queued', 'running'].includes(job.state) && el('button', { onclick: cancel, 'aria-label': `Cancel job ${job.id}` }, 'Cancel');
}

const progress = (job) =>
  job.state === 'running' ? [el('progress', { value: job.progress, 'aria-label': 'Progress' }), ' ', el('small', {}, job.step)] : job.error;

export function jobs() {
  const trouble = el('div');
  return [trouble, live(async () => {
    const { jobs: all } = await get('jobs');
    if (!all.length) {
      return hint('None yet. Start a ', el('a', { href: link('what-if') }, 'what-if'), ' or a ', el('a', { href: link('plan') }, 'plan'), '.');
    }
    return table('Jobs', [
      ['Job', (job) => job.kind],
      ['Id', (job) => el('code', {}, job.id), 'wide'],
      ['State', (job) => el('span', { class: `state ${LOOKS[job.state] ?? ''}` }, job.state)],
      ['Progress', progress, 'id'],
      ['Action', (job) => action(job, trouble), 'figure'],
    ], all);
  }, 1)];
}
