import { PROPERTIES } from './properties.js';
import { SELECTION_PROPERTIES } from './selection-properties.js';

export const ALL_PROPERTIES = { ...PROPERTIES, ...SELECTION_PROPERTIES };
