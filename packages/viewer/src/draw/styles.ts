const LIGHT = `color-scheme:light;--page:#f3f5f8;--card:#fff;--ink:#17202c;--muted:#5a6677;--line:#dde2ea;
--die:#f7f8fb;--row:#e6eaf1;--good:#00694d;--bad:#b63c00;--warning:#855b00`;
const DARK = `color-scheme:dark;--page:#0d1117;--card:#161c25;--ink:#e6ebf2;--muted:#98a4b5;--line:#2a3341;
--die:#0f141b;--row:#1e2632;--good:#4fd6ab;--bad:#ff9257;--warning:#f0c04c`;

export const STYLES = `
:root{${LIGHT}}
:root[data-theme=dark]{${DARK}}
@media screen and (prefers-color-scheme:dark){:root[data-theme=auto]{${DARK}}}
*{box-sizing:border-box}
body{margin:0 auto;max-width:1280px;padding:32px 24px;background:var(--page);color:var(--ink);
  font:15px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
header p,h1{margin:0}
header{margin-bottom:20px}
h1{font-size:32px;line-height:1.25;letter-spacing:-.02em}
h2{margin:0 0 12px;font-size:15px}
.brand{font-size:12px;font-weight:700;letter-spacing:.14em;text-transform:uppercase}
.muted,.brand,dt,th,.legend{color:var(--muted)}
main,.stack,.grid,.split,.tiles{display:grid;gap:16px;grid-template-columns:minmax(0,1fr)}
.grid{grid-template-columns:repeat(auto-fit,minmax(min(100%,440px),1fr))}
@media (min-width:900px){.split{grid-template-columns:minmax(0,2fr) minmax(0,1fr)}}
.card,.tiles div,.banner{padding:16px 18px;background:var(--card);border:1px solid var(--line);
  border-radius:10px;break-inside:avoid}
.tiles{margin:0;grid-template-columns:repeat(auto-fit,minmax(170px,1fr))}
dt,.tiles .muted{font-size:13px;font-weight:400}
dd{margin:0;font-size:24px;font-weight:650;letter-spacing:-.01em}
.banner{padding-block:12px;border-left:5px solid var(--tone)}
.banner strong{margin-right:10px;color:var(--tone)}
.good{--tone:var(--good)}.bad{--tone:var(--bad)}.warning{--tone:var(--warning)}
figure{margin:0}
svg{display:block;width:100%;height:auto;max-height:860px}
svg text{fill:var(--muted);font-size:13px}
.chart{max-height:340px}
.chart .rule{stroke:var(--line)}
.plan path{stroke-linejoin:round}
.plan .name,.plan .end{paint-order:stroke;stroke-linejoin:round}
.plan .end{fill:var(--ink);stroke:var(--card);stroke-width:6px;font-size:24px}
.plan .name{fill:#10161f;stroke:#fffa;stroke-width:.2em;text-anchor:middle;dominant-baseline:central}
.legend{display:flex;flex-wrap:wrap;align-items:center;justify-content:center;gap:2px 16px;margin:10px 0 0;
  padding:0;list-style:none;font-size:13px}
.legend i{display:inline-block;width:11px;height:11px;margin-right:6px;border-radius:3px;
  box-shadow:inset 0 0 0 1px #8884;vertical-align:-1px}
.legend .ramp{width:40%;margin:0 -6px}
.scroll{overflow-x:auto}
table{width:100%;border-collapse:collapse;font-size:14px;overflow-wrap:normal}
th,td{padding:7px 12px;text-align:left;vertical-align:top}
th{font-size:13px;font-weight:500}
td{border-top:1px solid var(--line)}
td:first-child{font-weight:600}
.number{text-align:right;font-variant-numeric:tabular-nums;white-space:nowrap}
.grid td:not(.number){min-width:5.5em;overflow-wrap:anywhere}
.grid :is(th,td){padding-inline:8px}
.grid th.number{white-space:normal}
.unbroken{white-space:nowrap}
.fact{display:inline-block;margin-right:14px}
td .warning{color:var(--tone)}
`;
