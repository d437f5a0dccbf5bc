export const STYLE: string = /* css */ `
* { box-sizing: border-box; }
body { margin: 0; background: #f4f5f7; color: #1f2430; font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; }
main { max-width: 1320px; margin: auto; padding: 32px 24px 48px; }
h1 { margin: 0; font-size: 28px; letter-spacing: -0.01em; overflow-wrap: anywhere; }
h2 { margin: 0 0 8px; font-size: 17px; }
section { position: relative; min-width: 0; margin-top: 16px; padding: 20px 24px; background: white; border: 1px solid #e1e4ea; border-radius: 10px; }
.note { margin: 6px 0; color: #5d6573; font-size: 13.5px; }

.banner { margin: 14px 0 0; padding: 10px 16px; border-left: 4px solid; border-radius: 6px; overflow-wrap: anywhere; }
.banner ul { margin: 0; padding-left: 20px; }
.agreed { background: #e5f4ec; color: #14603c; }
.problems { background: #fdeaea; color: #9b1420; }
.caveat { background: #fdf3dc; color: #74500a; }

button, select, input { max-width: 100%; padding: 4px 10px; border: 1px solid #cdd2db; border-radius: 6px; background: white; color: inherit; font: inherit; font-size: 13.5px; }
button { cursor: pointer; }
button:hover { background: #f0f2f5; }
.save { position: absolute; top: 18px; right: 24px; }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; margin: 10px 0; font-size: 13.5px; }

.plots { display: flex; flex-wrap: wrap; column-gap: 16px; }
#cactus { flex: 8 1 600px; }
#scatter { flex: 5 1 380px; }
figure { margin: 8px 0 0; text-align: center; }
figure svg { max-width: 100%; height: auto; }

.scroll { max-height: 80vh; overflow: auto; }
.scroll > button { margin-top: 12px; }
table { width: 100%; border-spacing: 0; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 12px; border-bottom: 1px solid #eceef2; text-align: right; white-space: nowrap; }
th:first-child, .verdict { text-align: left; }
thead th { position: sticky; top: 0; background: white; border-bottom-color: #b9bfca; color: #5d6573; font-size: 13px; }
thead button { padding: 0; border: 0; font: inherit; }
th[aria-sort] { color: #1f2430; }
th[aria-sort='ascending'] button::after { content: ' ↑' / ''; }
th[aria-sort='descending'] button::after { content: ' ↓' / ''; }
tbody tr:hover { background: #f6f7f9; }
#runs tbody th { min-width: 220px; font-weight: normal; white-space: normal; overflow-wrap: anywhere; }
#scores td:nth-child(3) { font-weight: bold; }
.best { color: #5d6573; font-style: italic; }
.bar { width: 32%; min-width: 120px; }
.bar div { height: 10px; border-radius: 5px; background: #eceef2; }
.idle, .unknown { color: #8a919e; }
.safe { color: #0072b2; }
.unsafe { color: #b85000; }
.fastest { background: #e5f4ec; color: #14603c; font-weight: bold; }
.failed { background: #fdf3dc; color: #74500a; }
.refuted { background: #9b1420; color: white; font-weight: bold; }

dl { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: 4px 24px; margin: 0; font-size: 13.5px; overflow-wrap: anywhere; }
dt { color: #5d6573; }
dd { margin: 0; white-space: pre-wrap; }
dd:first-of-type { max-height: 6em; overflow: auto; font-family: ui-monospace, monospace; }

@media print {
  body { background: white; }
  section { break-inside: avoid; }
  .scroll { max-height: none; }
  .save { display: none; }
}
`;
