// One Plotly chart, redrawn in place.

const PLOT_CONFIG = { displayModeBar: false, showSendToCloud: false, scrollZoom: false, showTips: false };
const PER_POINT = [["x"], ["y"], ["text"], ["hovertext"], ["marker", "size"], ["textfont", "color"], ["textfont", "size"], ["textfont", "weight"]];

const partOf = (trace, [group, name]) => (name ? trace[group]?.[name] : trace[group]);
const sameList = (a, b) => a === b || (Array.isArray(a) && a.length === b?.length && a.every((v, i) => v === b[i]));

// Plotly forgets a trace that has no points, so an empty one gets a single gap.
const drawable = (trace) => (trace.x.length ? trace : { ...trace, x: [null], y: [null] });

export function createPlot(Plotly, element, { hoverable }) {
  let drawnLayout = null;

  // Plotly.react would check every option and rebuild the axes, which takes longer than a frame lasts.
  // Only points differ under one layout, so this hands them straight to the two steps that draw them.
  function movePoints(traces) {
    const changed = [];
    for (const [index, trace] of traces.entries()) {
      const paths = PER_POINT.filter((path) => !sameList(partOf(trace, path), partOf(element.data[index], path)));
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
      element.data[index] = trace;
      changed.push(index);
    }
    if (changed.length) element._fullLayout._basePlotModules[0].plot(element);
  }

  return {
    draw(traces, layout) {
      if (layout === drawnLayout) return movePoints(traces.map(drawable));
      drawnLayout = layout;
      Plotly.react(element, traces.map(drawable), structuredClone(layout), { ...PLOT_CONFIG, staticPlot: !hoverable });
    },
    destroy: () => Plotly.purge(element),
  };
}
