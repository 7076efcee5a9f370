#pragma once

#include <string_view>

namespace pqm::document {

inline constexpr std::string_view kStyleSheet = R"css(
:root {
  color-scheme: light dark;
  --paper: #ffffff; --panel: #f5f7fa; --rule: #d9dee5; --ink: #1f2933; --faint: #5f6b78;
  --good: #17713a; --caution: #8a5a00; --bad: #c0262d; --bound: #1f63c6; --baseline: #7a4fc2; --share: #cfe0f8;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #12161b; --panel: #1b2129; --rule: #343d49; --ink: #e4e8ed; --faint: #9aa6b3;
    --good: #5fcf87; --caution: #e8b44c; --bad: #ff8585; --bound: #74adff; --baseline: #c2a0ff; --share: #27456e;
  }
  .circuit svg { filter: invert(0.93) hue-rotate(180deg); }
}
* { box-sizing: border-box; }
body {
  max-width: 74rem; margin: 0 auto; padding: 1rem 1rem 3rem; background: var(--paper); color: var(--ink);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: break-word;
}
h1 { font-size: 1.7rem; margin: 0.5rem 0; }
h2 { font-size: 1.35rem; margin: 2.5rem 0 0.5rem; padding-top: 1rem; border-top: 2px solid var(--rule); }
h3 { font-size: 1.1rem; margin: 1.75rem 0 0.5rem; }
code, pre { font-family: ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace; font-size: 0.88em; }
pre { margin: 0.5rem 0; padding: 0.6rem 0.8rem; overflow-x: auto; background: var(--panel); border-radius: 6px; }
ul { padding-left: 1.25rem; }
footer { margin-top: 3rem; color: var(--faint); font-size: 0.85rem; }
summary { padding: 0.3rem 0; cursor: pointer; }
details { border-bottom: 1px solid var(--rule); }
.good, .caution, .bad, .strong { font-weight: 600; }
.good { color: var(--good); }
.caution { color: var(--caution); }
.bad { color: var(--bad); }
.faint { color: var(--faint); }

.table { display: inline-block; max-width: 100%; margin: 0.25rem 0 1rem; overflow-x: auto; vertical-align: top; }
@media (min-width: 50rem) { .table { max-width: calc(100% - 2.5rem); margin-right: 2.5rem; } }
table { border-collapse: collapse; }
th, td { padding: 0.25rem 1rem 0.25rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
th:last-child, td:last-child { padding-right: 0; }
th { color: var(--faint); font-size: 0.85rem; font-weight: 500; }
th, td, td > span { white-space: nowrap; }
td.long { min-width: 9rem; white-space: normal; overflow-wrap: anywhere; }
@media (max-width: 30rem) {
  table { font-size: 0.85rem; }
  th, td { padding-right: 0.6rem; }
  td.long { min-width: 7.5rem; }
}
/* Where many columns cannot fit, each row is a block of labelled values. */
@media (max-width: 48rem) {
  .wide, .wide table, .wide tbody { display: block; }
  .wide thead, .wide td:empty { display: none; }
  .wide tr { display: flex; flex-wrap: wrap; gap: 0 0.8rem; padding: 0.3rem 0; border-bottom: 1px solid var(--rule); }
  .wide tr td { min-width: 0; padding: 0; border: 0; text-align: left; }
  .wide td:first-child { width: 100%; }
  .wide td + td::before { content: attr(data-column) " "; color: var(--faint); }
}
.number { text-align: right; font-variant-numeric: tabular-nums; }
.share {
  display: inline-block; width: 4em; padding: 0 0.3rem; border-radius: 3px;
  background: linear-gradient(to right, var(--share) var(--part), var(--panel) var(--part));
}

.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); gap: 1rem; }
figure { min-width: 0; margin: 0; padding: 0.75rem; border: 1px solid var(--rule); border-radius: 8px; }
figure svg { display: block; width: 100%; }
figure ul { margin: 0.25rem 0 0; padding: 0; list-style: none; font-size: 0.85rem; }
figure li svg { display: inline-block; width: 36px; height: 12px; margin-right: 0.4rem; }
.plot text { fill: var(--faint); font-size: 11px; }
.grid { stroke: var(--rule); }
.curve { fill: none; stroke-width: 2; stroke-linejoin: round; }
.curve.bound { stroke: var(--bound); }
.curve.budget { stroke: var(--caution); }
.curve.baseline { stroke: var(--baseline); stroke-dasharray: 2 3; }
.run { fill: var(--paper); stroke: var(--ink); stroke-width: 1.2; }
.witness { fill: none; stroke: var(--bad); stroke-width: 2; }
.circuit { overflow-x: auto; border: 1px solid var(--rule); border-radius: 8px; }
.circuit svg { display: block; }
)css";

}  // namespace pqm::document
