/** The library. All that is exported here is a promise to users. */

export { InputError } from './capture/errors.js';
export * from './library/codec.js';
export { type DecodeOptions, decode, decodeStream } from './library/decode.js';
export { type CheckOptions, check, type StatsOptions, stats } from './library/figures.js';
export type { CheckJson } from './render/check-json.js';
export type { StatsJson } from './render/stats/json.js';
