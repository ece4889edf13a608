// The gateway serves lit-html from its Maven artifact. The version is also in pom.xml, package.json and tsconfig.json.
export { guard } from "/_static/lit-html/3.3.1/directives/guard.js";
export { keyed } from "/_static/lit-html/3.3.1/directives/keyed.js";
export { repeat } from "/_static/lit-html/3.3.1/directives/repeat.js";
export { html, nothing, render, svg } from "/_static/lit-html/3.3.1/lit-html.js";

/** @typedef {import("lit-html").TemplateResult | symbol} View A template, or `nothing`. */
