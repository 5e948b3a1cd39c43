export type { Chart, ChartStatistics, Entry, InferenceRule } from "./chart.js";
export type { Shortcuts } from "./shortcuts.js";
