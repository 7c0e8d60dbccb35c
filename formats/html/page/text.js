// Numbers and tables. What a user wrote enters the page as text nodes only.

const find = (selector) => document.querySelector(selector);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function figure(value, digits = 4) {
  if (value === null || value === undefined) return "";
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e7) return value.toExponential(digits - 1);
  return size >= 10 ** (digits - 1) ? value.toFixed(0) : value.toPrecision(digits);
}

const percent = (share) => `${(100 * share).toFixed(2)}%`;
const withUnit = (text, unit) => (unit ? `${text} ${unit}` : `${text}`);
const labelled = (name, unit) => (unit ? `${name} (${unit})` : name);
const setting = (name, value, unit) => `${name} = ${withUnit(Number(value.toPrecision(7)), unit)}`;

/** A cell is text, or a `td` that is ready. */
function table(headings, rows) {
  const cell = (content) => (content instanceof Node ? content : element("td", {}, content));
  return element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...headings.map((heading) => element("th", {}, heading)))),
    element("tbody", {}, ...rows.map((row) => element("tr", {}, ...row.map(cell)))),
  );
}

