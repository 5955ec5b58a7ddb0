// The API's documentation, drawn from the daemon's own OpenAPI description.

import { fill, html } from "../views/dom.js";

/** Text with its `code` marked. */
const prose = (text = "") => text.split("`").map((piece, i) => (i % 2 ? html("code", {}, piece) : piece));

const paragraphs = (text = "") => text.split(/\n\s*\n/).map((piece) => piece && html("p", {}, prose(piece)));

const joined = (items, separator) => items.flatMap((item, i) => (i ? [separator, item] : [item]));

function typeOf(schema = {}) {
  const choices = schema.anyOf ?? schema.oneOf;
  const name = schema.$ref?.split("/").at(-1);
  if (name) return html("a", { href: `#${name}` }, name);
  if (choices) return joined(choices.map(typeOf), " or ");
  if (schema.enum || "const" in schema) {
    return (schema.enum ?? [schema.const]).map((value) => JSON.stringify(value)).join(" or ");
  }
  if (schema.type === "array") return ["list of ", typeOf(schema.items)];
  return schema.format ?? schema.type ?? "anything";
}

const bodyOf = (content = {}) =>
  Object.entries(content).map(([media, { schema }]) =>
    html("div", {}, html("code", {}, media), " ", typeOf(schema)),
  );

function table(columns, rows) {
  const line = (tag, cells) =>
    html(
      "tr",
      {},
      cells.map((cell) => html(tag, {}, cell)),
    );
  return (
    rows.length > 0 &&
    html(
      "table",
      {},
      html("thead", {}, line("th", columns)),
      rows.map((row) => line("td", row)),
    )
  );
}

const field = (name, isRequired, schema, description) => [
  [html("code", {}, name), isRequired && html("span", { class: "muted" }, " required")],
  typeOf(schema),
  prose(description),
];

function route({ method, path, summary, description, parameters = [], requestBody, responses }, i) {
  return html(
    "section",
    { class: "panel", id: `route-${i}` },
    html("h3", {}, html("code", {}, `${method} ${path}`), ` ${summary}`),
    paragraphs(description),
    table(
      ["Parameter", "Type", ""],
      parameters.map((p) => field(p.name, p.required, p.schema, p.description)),
    ),
    requestBody &&
      table(["Request", "Body", ""], [["", bodyOf(requestBody.content), prose(requestBody.description)]]),
    table(
      ["Answer", "Body", ""],
      Object.entries(responses).map(([status, answer]) => [
        status,
        bodyOf(answer.content),
        prose(answer.description),
      ]),
    ),
  );
}

function model([name, schema]) {
  const fields = Object.entries(schema.properties ?? {}).map(([key, property]) =>
    field(key, schema.required?.includes(key), property, property.description),
  );
  const content = table(["Field", "Type", ""], fields) || html("p", {}, typeOf(schema));
  return html(
    "section",
    { class: "panel", id: name },
    html("h3", {}, name),
    paragraphs(schema.description),
    content,
  );
}

function manual({ info, paths, components }) {
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      path,
      method: method.toUpperCase(),
    })),
  );
  const link = ({ method, path, summary }, i) => [
    html("a", { href: `#route-${i}` }, `${method} ${path}`),
    summary,
  ];
  return [
    paragraphs(info.description),
    html("nav", { class: "panel" }, table([`Routes of version ${info.version}`, ""], routes.map(link))),
    routes.map(route),
    html("h2", {}, "Types"),
    Object.entries(components?.schemas ?? {}).map(model),
  ];
}

const content = await fetch("openapi.json")
  .then(async (response) => manual(await response.json()))
  .catch(() => html("p", { class: "notice alarm" }, "The daemon did not give its description."));
fill(document.getElementById("docs"), content);
