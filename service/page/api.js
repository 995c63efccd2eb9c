// The HTTP API. Every address is relative, so the page works under any path prefix.

export class ApiError extends Error {
  /** A fault in a pattern also has `query`, `position` and perhaps a `repair`. */
  constructor({ error, status, query, position, repair }) {
    super(error);
    Object.assign(this, { status, query, position, repair });
  }
}

/** A list repeats its name; what is empty is left out. */
export function queryString(parameters) {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    [values]
      .flat()
      .filter((value) => (value ?? "") !== "")
      .map((value) => [name, value]),
  );
  return `?${new URLSearchParams(pairs)}`;
}

export const apiAddress = (path, parameters = {}) => `api/${path}${queryString(parameters)}`;

export async function get(path, parameters, signal) {
  return (await request(apiAddress(path, parameters), { signal })).json();
}

export function send(method, path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  return request(`api/${path}`, { method, headers, body: JSON.stringify(body), signal });
}

export async function request(address, options) {
  const response = await fetch(address, options).catch((error) => {
    if (error.name === "AbortError") throw error;
    throw new ApiError({ error: "The server does not answer. Check that Derigraph still runs." });
  });
  if (response.ok) return response;
  const fallback = { error: `The server answered ${response.status} ${response.statusText}.` };
  const body = await response.json().catch(() => ({}));
  throw new ApiError({ ...fallback, ...body, status: response.status });
}
