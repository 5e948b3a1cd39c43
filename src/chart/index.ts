export type { Chart, ChartStatistics, Entry, InferenceRule } from "./chart.js";
export type { ChartPictureOptions } from "./pictures/describe-chart.js";
export type { Shortcuts } from "./shortcuts.js";
