/** The categories that are decoded. Blocks of any other are only counted. */

import { cat021 } from './cat021/category.js';
import { cat023 } from './cat023/category.js';
import { cat025 } from './cat025/category.js';
import { cat247 } from './cat247/category.js';
import type { Category } from './category.js';

export const CATEGORIES: Category[] = [cat021, cat023, cat025, cat247];
