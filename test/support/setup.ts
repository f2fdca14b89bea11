import fc from 'fast-check';
// This file runs again for each test file, and what it imports only once.
import './quick-equality.js';

fc.configureGlobal({ seed: 21 });
