import { el, hint } from '../dom.js';
import { field, input, jobForm, json, nodeField, select, switched, words } from '../forms.js';

const textarea = (label, name, text, help) => {
  const labelled = field(label, el('textarea', { name, rows: text ? 12 : 4, spellcheck: 'false' }, text), help);
  labelled.className = 'full';
  return labelled;
};

/** The other plans take lists, so each starts from a request to edit. */
function examples(nodes) {
  const names = nodes.slice(0, 3).map((each) => each.node);
  return {
    placement: {
      type: 'placement',
      caches: names.map((id) => ({ id, capacity: 200 })),
      reach: Object.fromEntries(names.map((id) => [id, names])),
    },
    replication: {
      type: 'replication',
      cacheBandwidth: '10Gbps',
      bitrate: '5Mbps',
      watchTime: '20m',
      videos: [{ video: 'cup-final', replicas: 4, requests: 50000 }],
    },
  };
}

const toBody = ({ request, holding, ...fill }) => request ?? json({ ...fill, holding: words(holding, '\n') });

export function plan({ node }, session) {
  const type = select('type', [
    ['fill', 'Fill: what to add and remove'],
    ['placement', 'Placement over many caches'],
    ['replication', 'Replication: how many copies'],
  ]);
  const asJson = Object.entries(examples(session.nodes))
    .map(([name, example]) => [name, textarea('Request', 'request', JSON.stringify(example, null, 2), 'As POST /plans takes it')]);
  return [
    hint("Turn auto's forecast into what caches should hold. A plan changes nothing at the edges."),
    jobForm('plans', 'Make the plan', toBody,
      field('Kind', type),
      switched(type, {
        fill: [
          nodeField(session.nodes, node ?? session.nodes[0]?.node, 'Every node'),
          field('Capacity', input('capacity', '200', { required: true }), 'Videos or bytes: 200, 2TB'),
          field('Fill budget', input('fillBudget', '', { placeholder: 'no limit' }), 'The most to fetch'),
          field('Horizon', input('horizon', '24h', { required: true })),
          field('Default size', input('defaultSize', '', { placeholder: 'none' }), 'For videos of unknown size: 1GB'),
          textarea('It holds now', 'holding', '', 'One video id a line'),
        ],
        ...Object.fromEntries(asJson),
      })),
  ];
}
