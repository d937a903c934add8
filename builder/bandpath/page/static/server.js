// Requests. Addresses are relative, so each carries the token that the page's own address has.

/** Another tab has changed the labels that an edit was made on. */
export class Conflict extends Error {}

/**
 * @param {string} address
 * @param {object} [body] With one, it is posted.
 */
async function asked(address, body) {
  const post = {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  const response = await fetch(address, body ? post : {}).catch(() => {
    throw new Error(
      "the server does not answer. Run `bandpath label` again, and open the address that it prints",
    );
  });
  if (!response.ok) throw new (response.status === 409 ? Conflict : Error)((await response.json()).error);
  return response;
}

/**
 * @param {string} address
 * @param {object} [body]
 */
export async function json(address, body) {
  return (await asked(address, body)).json();
}

/**
 * @param {number} number
 * @param {"outline" | "scores" | "spectrogram" | "sound"} kind
 * @param {{start: number, end: number, columns?: number}} stretch
 */
export async function bytes(number, kind, { start, end, columns = 1 }) {
  return (
    await asked(`recordings/${number}/${kind}?start=${start}&end=${end}&columns=${columns}`)
  ).arrayBuffer();
}
