import { VERDICT_PROPERTIES } from '../simulator/faults/properties.js';
import { BROWSE_PROPERTIES } from './browse-properties.js';
import { COMPARE_PROPERTIES } from './compare-properties.js';
import { OUTPUT_PROPERTIES } from './output-properties.js';
import { PROPERTIES } from './properties.js';
import { SELECTION_PROPERTIES } from './selection-properties.js';
import { SERVICE_PROPERTIES } from './service-properties.js';
import { SOUND_PROPERTIES } from './sound-properties.js';

export const ALL_PROPERTIES = {
  ...BROWSE_PROPERTIES,
  ...COMPARE_PROPERTIES,
  ...OUTPUT_PROPERTIES,
  ...PROPERTIES,
  ...SELECTION_PROPERTIES,
  ...SERVICE_PROPERTIES,
  ...SOUND_PROPERTIES,
  ...VERDICT_PROPERTIES,
};
