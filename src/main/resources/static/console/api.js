// Calls to the service. The token lasts as long as the tab.
const TOKEN = 'marquee-token';
export const ROOT = new URL('..', import.meta.url);

export const token = () => sessionStorage.getItem(TOKEN);

export function setToken(value) {
  if (value) sessionStorage.setItem(TOKEN, value);
  else sessionStorage.removeItem(TOKEN);
}

/** A query string of the parameters that have a value. */
export function query(parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== '');
  return given.length ? `?${new URLSearchParams(given)}` : '';
}

/** Throws the service's own explanation of anything but success. */
export async function request(path, options = {}) {
  const headers = { 'X-Requested-With': 'XMLHttpRequest' };
  if (token()) headers.Authorization = `Bearer ${token()}`;
  const response = await fetch(new URL(path, ROOT), { ...options, headers }).catch(() => {
    throw new Error('The service does not answer.');
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? `The service answered ${response.status}.`);
  }
  return response;
}

export const get = async (path, parameters = {}) => (await request(path + query(parameters))).json();
