// Numbers, times and addresses as the console shows them.
import { query } from './api.js';

const NONE = '–';
const number = (options) => (value) => (value == null ? NONE : value.toLocaleString('en', options));

export const whole = number({ maximumFractionDigits: 0 });
export const percent = number({ style: 'percent', minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const rounded = (value) => (Math.abs(value) >= 100 ? whole : number({ maximumSignificantDigits: 3 }))(value);

export function span(seconds) {
  const [size, unit] = [[86400, 'd'], [3600, 'h'], [60, 'min']].find(([each]) => seconds >= 2 * each) ?? [1, 's'];
  return `${whole(Math.max(0, seconds) / size)} ${unit}`;
}

export function bytes(count) {
  const [size, unit] = [[1e12, 'TB'], [1e9, 'GB'], [1e6, 'MB'], [1e3, 'kB']].find(([each]) => Math.abs(count) >= each) ?? [1, 'B'];
  return `${rounded(count / size)} ${unit}`;
}

export const score = (value, unit) => (value != null && unit === 'seconds' ? span(value) : rounded(value));

export const instant = (text) => `${text.slice(0, 19).replace('T', ' ')} UTC`;

export const link = (view, parameters = {}) => `#/${view}${query(parameters)}`;
