// One Plotly chart, redrawn in place.

const PLOT_CONFIG = { displayModeBar: false, showSendToCloud: false, scrollZoom: false, showTips: false };
const PER_POINT = [
  ["x"],
  ["y"],
  ["text"],
  ["hovertext"],
  ["marker", "size"],
  ["marker", "color"],
  ["textfont", "color"],
  ["textfont", "size"],
  ["textfont", "weight"],
];

const partOf = (trace, [group, name]) => (name ? trace[group]?.[name] : trace[group]);
const sameList = (a, b) => a === b || (Array.isArray(a) && a.length === b?.length && a.every((v, i) => v === b[i]));

// Plotly would search all of `meta` for arrays. It forgets a trace that has no points, so that gets a single gap.
const drawable = ({ meta, ...trace }) => (trace.x.length ? trace : { ...trace, x: [null], y: [null] });

// All but the points. An edited problem often leaves this as it was.
function buildOf(traces, layout) {
  const withoutPoints = (key, value) => (key === "meta" || (key && Array.isArray(value)) ? 0 : value);
  return JSON.stringify(layout) + JSON.stringify(traces, withoutPoints);
}

export function createPlot(Plotly, element, { hoverable }) {
  let [drawnLayout, build] = [null, null];

  // Plotly.react would check every option and rebuild the axes, which takes longer than a frame lasts.
  // Only points differ under one layout, so this hands them straight to the two steps that draw them.
  function movePoints(traces) {
    for (const [index, trace] of traces.entries()) {
      const paths = PER_POINT.filter((path) => !sameList(partOf(trace, path), partOf(element.data[index], path)));
      element.data[index] = trace;
      if (paths.length === 0) continue;
      const full = element._fullData[index];
      for (const [group, name] of paths) {
        if (name) full[group][name] = trace[group][name];
        else full[group] = trace[group];
      }
      full._length = trace.x.length;
      const points = full._module.calc(element, full);
      Object.assign(points[0], { trace: full, t: {} });
      element.calcdata[index] = points;
      // Given a transition, however short, Plotly leaves the other traces alone.
      element._fullLayout._basePlotModules[0].plot(element, [index], { duration: 0 });
    }
  }

  return {
    draw(traces, layout) {
      const before = build;
      if (layout !== drawnLayout) [drawnLayout, build] = [layout, buildOf(traces, layout)];
      if (build === before) return movePoints(traces.map(drawable));
      Plotly.react(element, traces.map(drawable), structuredClone(layout), { ...PLOT_CONFIG, staticPlot: !hoverable });
    },
    destroy: () => Plotly.purge(element),
  };
}
