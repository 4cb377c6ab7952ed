/* eslint-disable @typescript-eslint/no-require-imports -- only the chosen style's package is loaded */
import type { Style } from './source/model';

const STYLES = {
  flex: () => require('./source/flex-style') as { style: Style },
  'active-record': () => require('./source/active-record-style') as { style: Style },
};

export type StyleName = keyof typeof STYLES;

export const STYLE_NAMES = Object.keys(STYLES) as StyleName[];

export const loadStyle = (name: StyleName): Style => STYLES[name]().style;
