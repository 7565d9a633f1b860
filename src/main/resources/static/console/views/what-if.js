import { el, hint } from '../dom.js';
import { field, input, jobForm, json, nodeField, select, switched, words } from '../forms.js';

const WORKLOADS = [['vod:requests=500000', 'Video on demand: a day'], ['catch-up:days=20', 'Catch-up TV: 20 days']];

function toBody({ source, trace, capacity, policy, ...settings }) {
  const scenario = json({ ...settings, capacity: words(capacity, ','), policy: words(policy, /\s+/) });
  if (source !== 'trace') return scenario;
  const form = new FormData();
  form.append('scenario', scenario);
  form.append('trace', trace);
  return form;
}

export function whatIf({ node }, session) {
  const hasJournal = session.journal && session.nodes.length > 0;
  const source = select('source', [
    hasJournal && ['journal', "This service's own events"],
    ['workload', 'Synthetic traffic'],
    ['trace', 'A log or trace to upload'],
  ].filter(Boolean));
  return [
    hint('Replay traffic through other cache sizes and policies, and compare what they would have served.'),
    jobForm('simulations', 'Run the what-if', toBody,
      field('Traffic', source),
      switched(source, {
        journal: [
          field('Window', input('journal', '24h', { required: true }), 'all, yesterday, 6h, a date, or START/END'),
          nodeField(session.nodes, node, 'Every node'),
        ],
        workload: field('Workload', select('workload', WORKLOADS)),
        trace: field('File', el('input', { name: 'trace', type: 'file', required: true })),
      }),
      field('Caches are', select('mode', [['preplace', 'Refilled each period'], ['on-demand', 'Filled on a miss']])),
      field('Cache sizes', input('capacity', '200, 400', { required: true }), 'Videos, bytes or a share: 200, 2TB, 20%'),
      field('Policies', input('policy', '', { placeholder: 'auto and a few baselines' }), 'With spaces between: auto lru mipd:k=64'),
      field('Period', input('period', '30m', { required: true })),
      field('Warm-up', input('warmup', '', { placeholder: 'none' }), 'Replayed, but not scored')),
  ];
}
