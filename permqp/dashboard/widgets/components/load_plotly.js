// Runs plotly.js once. We keep our own reference, because Streamlit sets window.Plotly too.

export default function load({ data, setStateValue }) {
  if (!window.permqpPlotly) {
    const theirs = window.Plotly;
    document.head.append(Object.assign(document.createElement("script"), { textContent: data.source }));
    window.permqpPlotly = window.Plotly;
    window.Plotly = theirs;
    window.dispatchEvent(new Event("permqp-plotly"));
  }
  setStateValue("loaded", true);
}
