import type { ReportCategory } from '../category.js';
import { CATEGORY } from '../editions.js';

export const cat021: ReportCategory = {
  number: CATEGORY,
  title: 'ADS-B target reports',
  role: 'reports',
};
