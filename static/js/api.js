const PATIENCE_MS = 120_000;
const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";

/** Never throws: status 0 means that the server was not reached, or that its answer did not arrive whole. */
export async function call(method, url, body) {
  try {
    const isForm = body instanceof FormData;
    const response = await fetch(url, {
      method,
      headers: { "X-CSRFToken": csrfToken(), ...(isForm ? {} : { "Content-Type": "application/json" }) },
      body: isForm ? body : body && JSON.stringify(body),
      signal: isForm ? null : AbortSignal.timeout(PATIENCE_MS), // a call that hangs would hold up every later save
    });
    const { ok, status, redirected } = response;
    if (redirected) return { ok: false, status: 403, data: {} }; // to the login page, which is no acknowledgement
    if (status === 204) return { ok, status, data: {} };
    return { ok, status, data: await (ok ? response.json() : response.json().catch(() => ({}))) };
  } catch {
    return { ok: false, status: 0, data: {} };
  }
}

const texts = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(texts) : [value]);

/** Why a call failed, in words. */
export function reason({ status, data }) {
  if (status === 0) return "Нет связи с сервером.";
  if (status === 403) return "Сеанс завершён. Войдите снова в другой вкладке и повторите.";
  return texts(data.detail ?? data).join(" ") || `Сбой на сервере (${status}).`;
}
