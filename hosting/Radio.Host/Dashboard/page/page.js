// Helpers shared by the panels. Text reaches the page only through textContent, so a label can never become markup.

export const byId = id => document.getElementById(id);

export function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export function fillTable(table, rows) {
  table.tBodies[0].replaceChildren(...rows.map(cells => {
    const row = element("tr");
    row.append(...cells.map(cell => cell instanceof Node ? cell : element("td", cell)));
    return row;
  }));
}

export const fixed = (value, digits = 1) => Number.isFinite(value) ? value.toFixed(digits) : "–";

export const count = value => value.toLocaleString("en-US");

export async function request(path, method = "GET", body = undefined) {
  // A page opened as http://user:token@host may not fetch relative addresses, which would inherit the credentials.
  const url = new URL(path, location.origin + location.pathname);
  const response = await fetch(url, { method, headers: { "Content-Type": "application/json" }, body: body && JSON.stringify(body) });
  const answer = await response.json();
  if (!response.ok) {
    throw new Error(answer.error);
  }
  return answer;
}

// Runs an action of the user's, and shows why it failed in the form.
export async function attempt(form, action) {
  const output = form.querySelector("output");
  try {
    await action();
    output.textContent = "";
  } catch (error) {
    output.textContent = error.message;
  }
}
