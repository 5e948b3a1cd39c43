export type { GraphPictureOptions, PictureOptions, SpanFocus, Theme, TreePictureOptions } from "./options.js";
