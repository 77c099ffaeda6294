import { ERROR_COLOUR, FILLS } from "./model";

const fills = Object.entries(FILLS).map(([name, fill]) => `.${name} { --fill: ${fill}; }`);

/** The style sheet of the page. */
export const STYLE = `
${fills.join("\n")}
* { box-sizing: border-box; }
body { display: flex; height: 100vh; margin: 0; font: 14px/1.4 system-ui, sans-serif; color: #0f172a; background: #fff; }
h1, h2, h3, p { margin: 0; }
h1, h2 { font-size: 16px; overflow-wrap: anywhere; }
h3 { margin-top: 8px; font-size: 12px; color: #475569; }
button, input { font: inherit; color: inherit; }
small, #summary, #status { font-size: 12px; color: #475569; }
nav { display: flex; flex: none; flex-direction: column; gap: 8px; width: 250px; padding: 12px; border-right: 1px solid #e2e8f0; }
#search, #overview { padding: 5px 10px; border: 1px solid #cbd5e1; border-radius: 6px; background: #fff; }
#list { overflow-y: auto; }
.item { display: block; width: 100%; margin-top: 2px; padding: 2px 8px; border: 0; border-left: 6px solid var(--fill); background: none; text-align: left; overflow-wrap: anywhere; }
.item small { display: block; }
.item[hidden] { display: none; }
.item:hover, .item.focused { background: var(--fill); }
.item.faulty { border-color: ${ERROR_COLOUR}; color: ${ERROR_COLOUR}; }
button, .node { cursor: pointer; }
main { display: flex; flex: 1; flex-direction: column; min-width: 0; }
header { display: flex; flex-wrap: wrap; align-items: center; gap: 12px; padding: 8px 12px; border-bottom: 1px solid #e2e8f0; }
#legend { margin-left: auto; }
#legend span { margin-left: 4px; padding: 2px 8px; border-radius: 4px; background: var(--fill); font-size: 12px; }
#canvas { flex: 1; width: 100%; min-height: 0; background: #fcfcfd; cursor: grab; touch-action: none; user-select: none; }
#panel { display: flex; gap: 24px; max-height: 30vh; padding: 12px; border-top: 1px solid #e2e8f0; }
#panel[hidden] { display: none; }
#panel section { flex: 1; overflow-y: auto; }
#panel section:first-child { flex: 2.5; }
pre { margin: 8px 0 0; color: ${ERROR_COLOUR}; font-size: 12px; white-space: pre-wrap; overflow-wrap: anywhere; }
svg text { font-size: 11px; fill: #475569; text-anchor: middle; }
svg .name { font-size: 13px; font-weight: 600; fill: #0f172a; }
svg .problem, .edge.faulty text { fill: ${ERROR_COLOUR}; }
.node rect { fill: var(--fill); stroke: #94a3b8; }
.node.nothing rect { fill: #fff; stroke-dasharray: 4 3; }
.node.faulty rect { stroke: ${ERROR_COLOUR}; stroke-width: 2; }
.node.focused rect, .node:hover rect { stroke-width: 3; }
.node.focused:not(.faulty) rect { stroke: #0f172a; }
.node.unmatched { opacity: 0.25; }
.edge path { fill: none; stroke: #94a3b8; stroke-width: 1.2; marker-end: url(#arrow); }
.edge text { paint-order: stroke; stroke: #fcfcfd; stroke-width: 4; }
.edge.loose path { stroke-dasharray: 5 4; }
.edge.faulty path { stroke: ${ERROR_COLOUR}; stroke-width: 2; }
`;
